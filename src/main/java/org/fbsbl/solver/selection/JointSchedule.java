package org.fbsbl.solver.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.adaptive.Objective;
import org.fbsbl.solver.adaptive.PositionFit;
import org.fbsbl.solver.adaptive.Search;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.adaptive.StepBudget;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.fault.Nuisance;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.Metric;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.solver.noise.Diagnosis;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.solver.noise.RowNoise;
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

  /** The paths through some antennas, and the same score as a {@link Hypothesis} has. */
  private record Paths(Antennas antennas, ActiveSet set, List<Integer> blamed, double score) {
    double noise() {
      return Math.pow(set.support().problem().scale(), 2) / set.noisePrecision();
    }
  }

  public Readout readout() {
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
    Hypothesis delays = first.select(downRows.problem(), false, false);
    Diagnosis diagnosis = first.readout(delays).diagnosis();
    List<Finding> findings = new ArrayList<>(diagnosis.findings());
    Antennas all = antennas(delays.bands().get(0), findings);
    Paths plain = search(all, List.of(), null, options.maxActive());
    List<Move<Paths>> moves =
        downRows.noiseModel() == NoiseModel.WHITE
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
    boolean diffuse =
        !moves.isEmpty()
            && best.antennas().error() == 0
            && isDiffuse(best.set(), delays.count())
            && best.set().count() < options.maxActive();
    return readout(
        diffuse ? specularFirst(best, delays.bands().get(0).nuisance().rows()) : List.of(best),
        diagnosis.noiseModel(),
        findings);
  }

  /** Whether many paths share their delays, and cancel each other or fade into the threshold. */
  private boolean isDiffuse(ActiveSet set, int delays) {
    return set.count() > Math.max(4 * SPECULAR, delays)
        && (set.weights(0).energy() > 2 * set.support().problem().energy()
            || Search.fadesOut(set, downRows.options()));
  }

  /**
   * In dense multipath, close paths trade their power freely, and the strongest of many is chance.
   * So a few specular ones are fitted alone, and the others to what those leave (Richter, 2005).
   */
  private List<Paths> specularFirst(Paths all, RowNoise rows) {
    // What the few leave is signal, to which the rows' noise levels do not apply.
    Paths specular =
        search(
            all.antennas().under(rows.withVariances(null).shape()), all.blamed(), null, SPECULAR);
    Paths rest =
        search(
            all.antennas().less(specular.set()),
            all.blamed(),
            null,
            downRows.options().maxActive() - SPECULAR);
    return List.of(
        specular,
        new Paths(rest.antennas(), withoutCancelling(rest.set()), rest.blamed(), rest.score()));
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
    SearchOptions options = downRows.options();
    Problem problem = antennas.problem();
    Search search =
        new Search(
            problem,
            options.withCounts(
                options.minActive(),
                Math.max(options.minActive(), Math.min(options.maxActive(), most))),
            null);
    ActiveSet set = (start == null ? search : search.resumeFrom(start)).run();
    double noise = Math.pow(problem.scale(), 2) / set.noisePrecision();
    double score =
        search.value() + BandFit.logUnit(problem) + antennas.logLikelihood(set, blamed, noise);
    if (antennas.error() > 0) {
      // Each gain pays for the room that the common level of the errors gives it.
      double snr = antennas.frame().energy() / antennas.kept().length / noise;
      score -= antennas.freedom() * (1 + Math.log1p(antennas.error() * snr)) + PATHS_HEAD_START;
    }

    return new Paths(antennas, set, blamed, score);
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

  /** A path that is stronger than all that it helps to fit only cancels another. */
  private ActiveSet withoutCancelling(ActiveSet set) {
    Problem problem = set.support().problem();
    int[] strongest =
        Ranking.largest(
            set.weights(0).rowEnergies(), 1, path -> set.meanEnergy(path) > problem.energy());
    return strongest.length == 0
        ? set
        : withoutCancelling(
            new Search(problem, downRows.options(), null).polish(set.without(strongest[0])));
  }

  /** Of fits that add up to the frame. */
  private Readout readout(List<Paths> parts, NoiseModel noiseModel, List<Finding> findings) {
    Paths last = parts.get(parts.size() - 1);
    Matrix frame = downRows.problem().frame();
    Matrix error = frame;
    double outside = 0;
    List<Readout.Block> blocks = new ArrayList<>();
    for (Paths part : parts) {
      error = error.minus(part.antennas().fit(part.set(), Atom::isListed));
      outside += part.antennas().fit(part.set(), atom -> !atom.isListed()).energy();
      blocks.addAll(Readout.of(solution(part)).blocks());
    }
    if (outside > 0) {
      findings.add(
          Finding.of(
              Finding.Kind.OUTSIDER, -1, outside / frame.rows() / frame.columns() / last.noise()));
    }
    for (int cell : downRows.missing().stream().toArray()) {
      error.set(cell % frame.rows(), cell / frame.rows(), 0, 0);
    }
    blocks.sort(Comparator.comparingInt(Readout.Block::index));
    StepBudget steps = downRows.options().steps();
    return new Readout(
        blocks,
        1,
        true,
        Objects.requireNonNullElse(last.antennas().noise().variance(), last.noise()),
        Math.pow(error.norm() / frame.norm(), 2),
        OptionalDouble.empty(),
        steps.taken(),
        steps.sufficed(),
        new Diagnosis(
            noiseModel,
            findings,
            last.antennas().error() > 0
                ? OptionalDouble.of(last.antennas().error())
                : OptionalDouble.empty()));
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
