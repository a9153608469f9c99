package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.PhaseRamp;

/**
 * More sources than sensors. Uncorrelated ones show in the covariance, which has an entry for each
 * difference of two sensors' places: the coarray (Pal and Vaidyanathan, 2010). Every source then
 * depends on every other, so the search adds sources while any gains, and only then drops those
 * that do not pay their penalty.
 */
public final class CoarrayFit {
  /** A step costs N⁶. */
  private static final int MOST_SENSORS = 16;

  private static final int MOST_SOURCES = 48;
  private static final int PEAKS = 8;

  // In log evidence: what a refit may leave while sources come and go, and at the end.
  private static final double ROUGH = 0.1;
  private static final double FINE = 1e-3;

  private final CovarianceModel model;
  private final double penalty;
  private final double redundancy;

  private CoarrayFit(CovarianceModel model, double penalty, double redundancy) {
    this.redundancy = redundancy;
    this.model = model;
    this.penalty = penalty;
  }

  /**
   * As many as leave an entry of the covariance over; none at a uniform line, whose coarray is
   * itself.
   */
  public static int mostSources(Design design) {
    int rows = design.operator().rows();
    boolean suits =
        design.isRefined()
            && design.blockSize(0) == 1
            && rows <= MOST_SENSORS
            && !(design.continuum().orElseThrow().manifold() instanceof PhaseRamp ramp
                && ramp.isUniform());
    return suits
        ? Math.min(MOST_SOURCES, (rows * rows - rows - 1) / (1 + design.freeCoordinates()))
        : 0;
  }

  /** So many snapshots as the {@code redundancy} count as one. */
  public static CoarrayFit search(Problem problem, SearchOptions options, double redundancy) {
    Design design =
        options.looksOutside()
            ? problem.design().everywhere().orElse(problem.design())
            : problem.design();
    CovarianceModel model = new CovarianceModel(problem, List.of(), new double[0], 1);
    int most = mostSources(problem.design());
    for (int step = 0;
        step < 2 * most && model.atoms.size() < most && options.steps().take();
        step++) {
      CovarianceModel grown = model.with(bestAddition(model, design));
      CovarianceModel refitted = grown.refitted(ROUGH);
      if (refitted.logLikelihood() < model.logLikelihood() + redundancy) {
        break;
      }
      model = refitted;
    }
    double penalty =
        problem
            .design()
            .threshold(problem.snapshots(), Double.POSITIVE_INFINITY, options.falseAlarm());
    boolean forced = options.minActive() >= problem.rows();
    while (model.atoms.size() > (forced ? options.minActive() : 0)) {
      CovarianceModel fewer = withoutWeakest(model);
      if (model.logLikelihood() - fewer.logLikelihood() > redundancy * penalty
          && !(forced && model.atoms.size() > options.maxActive())) {
        break;
      }
      model = fewer;
    }
    model = model.refitted(FINE);
    while (forced && model.atoms.size() < options.minActive()) {
      model = model.with(bestAddition(model, problem.design()));
    }
    return new CoarrayFit(model, penalty, redundancy);
  }

  /**
   * The log evidence, less the penalties. A source that is fixed more finely than a tenth of a lobe
   * pays for that too.
   */
  public double score() {
    double score = model.logLikelihood() / redundancy - model.atoms.size() * penalty;
    double[][] deviations = deviations();
    for (int k = 0; k < deviations.length; k++) {
      double[] lobes = model.atoms.get(k).continuum().resolution();
      for (int i = 0; i < lobes.length; i++) {
        score -= Math.max(0, Math.log(0.1 * lobes[i] / deviations[k][i + 1]));
      }
    }
    return score;
  }

  public int parameters() {
    return model.parameters();
  }

  /** The amplitudes cannot be told apart, but have their posterior. */
  public ActiveSet posterior() {
    Continuum wanted = model.problem.design().continuum().orElseThrow();
    List<FreeAtom> atoms = new ArrayList<>();
    for (FreeAtom atom : model.atoms) {
      FreeAtom inside =
          FreeAtom.at(model.problem, wanted, atom.position(), new double[atom.position().length]);
      double apart =
          Continuum.lobes(
              atom.continuum().domain().offset(atom.position(), inside.position()),
              wanted.resolution());
      atoms.add(apart < 1e-9 ? inside : atom);
    }
    return ActiveSet.of(
        new Support(model.problem, atoms),
        Arrays.stream(model.powers).map(power -> model.noise / power).toArray());
  }

  public Solution solution(StepBudget steps) {
    ActiveSet set = posterior();
    double[][] deviations = deviations();
    return new Solution(set, 1 / model.noise, steps.taken(), steps.sufficed())
        .at(
            IntStream.range(0, set.count())
                .mapToObj(
                    k ->
                        new Location(
                            FreeAtom.of(set.support(), k).position(),
                            Arrays.copyOfRange(deviations[k], 1, deviations[k].length)))
                .toList(),
            IntStream.range(0, set.count())
                .mapToObj(
                    k ->
                        (model.logLikelihood() - model.without(k).refitted(ROUGH).logLikelihood())
                                / redundancy
                            - penalty)
                .toList());
  }

  private double[][] deviations() {
    return Arrays.stream(model.deviations())
        .map(one -> MathArrays.scale(Math.sqrt(redundancy), one))
        .toArray(double[][]::new);
  }

  private static FreeAtom bestAddition(CovarianceModel model, Design design) {
    Continuum continuum = design.continuum().orElseThrow();
    Grid grid = continuum.grid();
    double[] scores = model.scan(design);
    List<FreeAtom> peaks =
        Arrays.stream(Ranking.largest(scores, PEAKS, point -> grid.isPeak(scores, point)))
            .mapToObj(
                point ->
                    FreeAtom.at(
                        model.problem,
                        continuum,
                        grid.position(point),
                        grid.offsetToTop(scores, point)))
            .toList();
    return peaks.get(Ranking.largest(model.prospects(peaks), 1, peak -> true)[0]);
  }

  /** Wald's test names the few that are worth a refit. */
  private static CovarianceModel withoutWeakest(CovarianceModel model) {
    double[][] deviations = model.deviations();
    double[] doubts = new double[deviations.length];
    Arrays.setAll(doubts, k -> deviations[k][0] / model.powers[k]);
    return Arrays.stream(Ranking.largest(doubts, 3, source -> true))
        .mapToObj(source -> model.without(source).refitted(ROUGH))
        .max(Comparator.comparingDouble(CovarianceModel::logLikelihood))
        .orElseThrow();
  }
}
