package org.fbsbl.solver.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.adaptive.DenseRival;
import org.fbsbl.solver.adaptive.Objective;
import org.fbsbl.solver.adaptive.PositionFit;
import org.fbsbl.solver.adaptive.Search;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.adaptive.StepBudget;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.dense.DenseFit;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.fault.Nuisance;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.Metric;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.solver.noise.Diagnosis;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.solver.noise.NoiseShape;
import org.jspecify.annotations.Nullable;

/**
 * A search for blocks with a position both down the rows and across the columns: paths with a delay
 * and an angle. A search down the rows alone, which trusts nothing across the columns, first finds
 * the faults and the shape of the noise.
 *
 * @param downRows for the frame as it came
 * @param joint the columns of the frame when it is stacked into one
 */
public record JointSchedule(AdaptiveSchedule downRows, Design joint) {
  /**
   * In log evidence. Two paths of one delay are also one path through wrong gains, and then the
   * paths win.
   */
  private static final double PATHS_HEAD_START = 12;

  /** Gains and paths are fitted in turn, and mostly settle in two. */
  private static final int GAIN_ROUNDS = 4;

  /** So many paths of a diffuse channel are taken as specular. */
  private static final int SPECULAR = 4;

  /** With fewer, the antennas that are left fit any angle. */
  private static final int FEWEST_TO_BLAME_ONE = 4;

  /**
   * The paths through some antennas, and the same score as a {@link Hypothesis} has.
   *
   * @param dense the fit that they have lost to, whose score it then is
   */
  private record Paths(
      Antennas antennas,
      ActiveSet set,
      List<Integer> blamed,
      double score,
      @Nullable DenseFit dense) {
    double noise() {
      return Math.pow(set.support().problem().scale(), 2) / set.noisePrecision();
    }
  }

  /**
   * The fit of a frame.
   *
   * @param paths in terms of the joint dictionary
   * @param dense for a diffuse channel, the whole of it in terms of the dictionary down the rows
   */
  public record Result(Readout paths, Optional<Readout> dense) {}

  public Result solve() {
    SearchOptions options = downRows.options();
    // Under detection a constant in each row could be an offset, but here it is a path at
    // broadside.
    AdaptiveSchedule first =
        new AdaptiveSchedule(
            downRows.problem(),
            options.withGoal(Goal.RECONSTRUCT).withCounts(0, options.maxActive()),
            downRows.noiseModel(),
            downRows.rows(),
            downRows.missing());
    boolean mayBeDense =
        options.goal() == Goal.RECONSTRUCT
            && options.maxActive() >= joint.blocks()
            && DenseFit.isAffordable(downRows.problem());
    Hypothesis delays = first.select(downRows.problem(), false, mayBeDense);
    Diagnosis diagnosis = first.readout(delays).diagnosis();
    List<Finding> findings = new ArrayList<>(diagnosis.findings());
    Antennas all = antennas(delays.bands().get(0), findings);
    DenseMultipath dense = new DenseMultipath(all, downRows.problem().design(), options);
    DenseRival rival =
        mayBeDense
                && (delays.bands().get(0).dense().isPresent()
                    || DenseRival.isCrowded(delays.bands().get(0).set()))
            ? new DenseRival(dense::fit)
            : null;
    Paths plain = search(all, List.of(), null, options.maxActive(), rival);
    List<Move<Paths>> moves =
        downRows.noiseModel() == NoiseModel.WHITE
                || plain.dense() != null
                || (rival != null && rival.isUnwieldy(plain.set()))
            ? List.of()
            : List.of(
                from ->
                    from.score() == plain.score()
                        ? withGains(plain, delays.count())
                            .flatMap(
                                gains -> Stream.concat(Stream.of(gains), withoutOne(all, gains)))
                        : Stream.empty());
    Paths best = Stepwise.climb(plain, Paths::score, moves, options.steps());
    best.blamed()
        .forEach(column -> findings.add(Finding.of(Finding.Kind.WRONG_COLUMN, column, Double.NaN)));
    if (best.dense() == null) {
      return new Result(readout(best, null, diagnosis.noiseModel(), findings), Optional.empty());
    }
    // In dense multipath, close paths trade their power freely, and the strongest of many is
    // chance. So a few specular ones are fitted alone (Richter, 2005). What they leave is signal,
    // to which the rows' noise levels do not apply.
    NoiseShape even = delays.bands().get(0).nuisance().rows().withVariances(null).shape();
    Paths specular = search(all.under(even), List.of(), null, SPECULAR);
    Readout whole = dense.readout(best.dense());
    return new Result(
        readout(specular, whole, diagnosis.noiseModel(), findings), Optional.of(whole));
  }

  /**
   * Wrong gains give each path ghosts at its own delay. One gain for each antenna may explain them
   * all.
   */
  private Stream<Paths> withGains(Paths plain, int delays) {
    if (delays == 0 || plain.set().count() <= delays) {
      return Stream.empty();
    }
    // With many more paths than delays, gains and paths together would fit any channel.
    Paths trial = search(plain.antennas(), List.of(), null, delays);
    for (int round = 0; round < GAIN_ROUNDS && trial.set().count() > 0; round++) {
      trial =
          search(
              trial.antennas().fittedTo(trial.set()),
              List.of(),
              trial.set(),
              delays + 2 * round / GAIN_ROUNDS);
    }
    return Stream.of(trial);
  }

  /** The leave-one-sensor-out test, where the gains are far off. */
  private Stream<Paths> withoutOne(Antennas all, Paths from) {
    if (from.antennas().error() < NuisanceMove.LARGE_ERROR
        || all.kept().length < FEWEST_TO_BLAME_ONE) {
      return Stream.empty();
    }
    List<Paths> trials =
        Arrays.stream(all.kept())
            .mapToObj(
                column -> search(all.without(column), List.of(column), null, from.set().count()))
            .toList();
    // Two antennas can be to blame alike, at other angles. All frames should then name the same
    // one.
    double tie = trials.stream().mapToDouble(Paths::score).max().orElseThrow() - Fault.penalty(1);
    return trials.stream().filter(trial -> trial.score() > tie).limit(1);
  }

  private Paths search(
      Antennas antennas, List<Integer> blamed, @Nullable ActiveSet start, int most) {
    return search(antennas, blamed, start, most, null);
  }

  private Paths search(
      Antennas antennas,
      List<Integer> blamed,
      @Nullable ActiveSet start,
      int most,
      @Nullable DenseRival rival) {
    SearchOptions options = downRows.options();
    Problem problem = antennas.problem();
    Search search =
        new Search(
            problem,
            options.withCounts(
                options.minActive(),
                Math.max(options.minActive(), Math.min(options.maxActive(), most))),
            rival);
    ActiveSet set = (start == null ? search : search.resumeFrom(start)).run();
    double noise = Math.pow(problem.scale(), 2) / set.noisePrecision();
    Optional<DenseFit> dense = rival == null ? Optional.empty() : rival.against(search);
    double score =
        dense.map(DenseFit::score).orElseGet(search::value)
            + BandFit.logUnit(problem)
            + antennas.logLikelihood(set, blamed, noise);
    if (antennas.error() > 0) {
      // Each gain pays for the room that the common level of the errors gives it.
      double snr = antennas.frame().energy() / antennas.kept().length / noise;
      score -= antennas.freedom() * (1 + Math.log1p(antennas.error() * snr)) + PATHS_HEAD_START;
    }

    return new Paths(antennas, set, blamed, score, dense.orElse(null));
  }

  private Antennas antennas(BandFit delays, List<Finding> findings) {
    Nuisance nuisance = delays.nuisance();
    double[] scales = nuisance.columnScales();
    double[] weights = new double[nuisance.filled().columns()];
    Arrays.setAll(weights, j -> scales == null ? 1 : 1 / scales[j]);
    findings.stream()
        .filter(finding -> finding.kind() == Finding.Kind.DEAD_COLUMN)
        .forEach(dead -> weights[dead.index()] = 0);
    return new Antennas(
        joint,
        nuisance.filled(),
        delays.problem().noise(),
        weights,
        Phasors.unitGains(weights.length));
  }

  private Readout readout(
      Paths paths, @Nullable Readout dense, NoiseModel noiseModel, List<Finding> findings) {
    Antennas antennas = paths.antennas();
    Matrix frame = downRows.problem().frame();
    Matrix error = frame.minus(antennas.fit(paths.set(), Atom::isListed));
    double noise = dense == null ? paths.noise() : dense.noiseVariance();
    double outside = antennas.fit(paths.set(), atom -> !atom.isListed()).energy();
    if (outside > 0) {
      findings.add(
          Finding.of(Finding.Kind.OUTSIDER, -1, outside / frame.rows() / frame.columns() / noise));
    }
    for (int cell : downRows.missing().stream().toArray()) {
      error.set(cell % frame.rows(), cell / frame.rows(), 0, 0);
    }

    StepBudget steps = downRows.options().steps();
    return new Readout(
        Readout.of(solution(paths)).blocks(),
        1,
        true,
        Objects.requireNonNullElse(antennas.noise().variance(), noise),
        dense == null ? Math.pow(error.norm() / frame.norm(), 2) : dense.residual(),
        OptionalDouble.empty(),
        steps.taken(),
        steps.sufficed(),
        new Diagnosis(
            noiseModel,
            findings,
            antennas.error() > 0 ? OptionalDouble.of(antennas.error()) : OptionalDouble.empty()));
  }

  private Solution solution(Paths fit) {
    ActiveSet set = fit.set();
    Objective objective =
        new Objective(set.support().problem(), downRows.options().falseAlarm(), 0);
    List<Location> places =
        set.count() == 0 || !joint.isRefined()
            ? List.of()
            : PositionFit.of(List.of(set)).locations();
    return new Solution(set, set.noisePrecision(), 0, true)
        .at(
            places.stream().map(place -> widened(place, fit.antennas())).toList(),
            IntStream.range(0, set.count()).mapToObj(k -> objective.significance(set, k)).toList());
  }

  /** The part of the errors in phase that is a ramp turns every path. */
  private Location widened(Location place, Antennas antennas) {
    double[] lobes = joint.continuum().orElseThrow().manifold().resolution();
    double turn =
        Math.sqrt(antennas.phaseVariance() / antennas.kept().length)
            * (antennas.error() > 0 ? ErrorBars.studentsWidening(antennas.freedom()) : 1)
            / Metric.LOBE;
    double[] deviations = place.deviations().clone();
    for (int i = 1; i < deviations.length; i++) {
      deviations[i] = Math.hypot(deviations[i], turn * lobes[i]);
    }
    return new Location(place.position(), deviations);
  }
}
