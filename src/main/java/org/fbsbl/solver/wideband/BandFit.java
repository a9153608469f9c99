package org.fbsbl.solver.wideband;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.solver.Hyperprior;
import org.fbsbl.solver.adaptive.FreeAtom;
import org.fbsbl.solver.adaptive.PositionFit;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.FixedPoints;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.RowNoise;

/**
 * Sources that sound together in every band, each band with variances and a noise level of its own.
 * Immutable.
 */
final class BandFit {
  /** The ridge of a source in a band where it is silent: 40 dB below the noise. */
  private static final double SILENT = 1e4;

  private static final double FIRST_RIDGE = 0.01;
  private static final int MOST_ROUNDS = 20;
  private static final int HALVINGS = 4;

  /** In lobes of the sharpest band. */
  private static final double LONGEST_STEP = 0.4;

  private final Setup setup;
  private final List<ActiveSet> sets;

  /** Some bands of a frame under one noise, of which a diffuse field makes up a share. */
  record Setup(BandDesigns designs, List<Band> bands, Noise noise, RowNoise rows, double diffuse) {
    Setup on(List<Band> others) {
      return new Setup(designs, others, noise, rows, diffuse);
    }

    Setup under(RowNoise other, double share) {
      return new Setup(designs, bands, noise, other, share);
    }

    private Problem problem(Band band) {
      return new Problem(
          designs.design(band.index()),
          band.y(),
          noise.withShape(designs.withField(rows, band.index(), diffuse).shape(), 0));
    }
  }

  private BandFit(Setup setup, List<ActiveSet> sets) {
    this.setup = setup;
    this.sets = sets;
  }

  /** With the best variances for sources at some positions. */
  static BandFit of(Setup setup, List<double[]> positions) {
    return new BandFit(
            setup,
            setup.bands().stream().map(band -> ActiveSet.empty(setup.problem(band))).toList())
        .with(positions);
  }

  Setup setup() {
    return setup;
  }

  List<ActiveSet> sets() {
    return sets;
  }

  int count() {
    return sets.get(0).count();
  }

  int rows() {
    return sets.get(0).support().problem().rows();
  }

  List<double[]> positions() {
    return IntStream.range(0, count())
        .mapToObj(k -> FreeAtom.of(sets.get(0).support(), k).position())
        .toList();
  }

  BandFit with(List<double[]> more) {
    return changed(
        set -> {
          ActiveSet grown = set;
          for (double[] position : more) {
            grown = grown.with(grown.probe(atom(set.support().problem(), position)), FIRST_RIDGE);
          }
          return refitted(grown);
        });
  }

  BandFit without(int member) {
    return changed(set -> refitted(set.without(member)));
  }

  /** With the best positions and variances, to a tolerance in log evidence. */
  BandFit relaxed(double tolerance) {
    BandFit fit = this;
    for (int round = 0; round < MOST_ROUNDS && count() > 0; round++) {
      BandFit moved = fit.moved(tolerance);
      if (moved == fit) {
        break;
      }
      fit = moved.changed(BandFit::refitted);
    }
    return fit;
  }

  /** The log evidence in the frame's own units, so that shapes of the noise can be compared. */
  double evidence() {
    return sets.stream()
        .mapToDouble(
            set -> {
              Problem problem = set.support().problem();
              return set.logEvidence()
                  - problem.snapshots()
                      * (2 * problem.rows() * Math.log(problem.scale())
                          + problem.noise().shape().logDeterminant());
            })
        .sum();
  }

  List<Leftover> leftovers(boolean forgiving) {
    return sets.stream()
        .map(set -> new Leftover(set.support().problem(), set.support().columns(), forgiving))
        .toList();
  }

  /** The bands' {@link Leftover#surprise} at a position. */
  double surprise(List<Leftover> leftovers, double[] position) {
    return IntStream.range(0, sets.size())
        .mapToDouble(
            i ->
                leftovers
                    .get(i)
                    .surprise(atom(sets.get(i).support().problem(), position).columns()))
        .sum();
  }

  /** The same of a member, beside the others. */
  double surprise(int member, boolean forgiving) {
    return surprise(
        changed(set -> set.without(member)).leftovers(forgiving), positions().get(member));
  }

  /** With the Cramér–Rao bound at the estimate. */
  List<Location> locations() {
    return count() == 0 ? List.of() : positionFit().locations();
  }

  private PositionFit positionFit() {
    return sets.stream().map(PositionFit::new).reduce(PositionFit::plus).orElseThrow();
  }

  private BandFit moved(double tolerance) {
    double[] resolution = setup.designs().sharpest().resolution();
    PositionFit.Stride stride = positionFit().stride(resolution, true);
    double longest =
        Arrays.stream(stride.offsets())
            .mapToDouble(offset -> Continuum.lobes(offset, resolution))
            .max()
            .orElse(0);
    double scale = Math.min(1, LONGEST_STEP / longest);
    for (int i = 0; i < HALVINGS && scale * stride.expectedGain() > tolerance; i++, scale /= 2) {
      double share = scale;
      BandFit trial =
          changed(
              set ->
                  ActiveSet.of(
                      new Support(
                          set.support().problem(),
                          IntStream.range(0, count())
                              .mapToObj(
                                  k ->
                                      FreeAtom.of(set.support(), k)
                                          .moved(MathArrays.scale(share, stride.offsets()[k])))
                              .toList()),
                      set.ridges()));
      if (trial.evidence() > evidence()) {
        return trial;
      }
    }
    return this;
  }

  private BandFit changed(UnaryOperator<ActiveSet> change) {
    return new BandFit(setup, sets.stream().map(change).toList());
  }

  /** The block update for each member in turn. None leaves, as other bands may hear it. */
  private static ActiveSet refitted(ActiveSet start) {
    ActiveSet set = start;
    for (int member = 0; member < set.count(); member++) {
      double[] ridges = set.ridges().clone();
      ridges[member] =
          Math.min(
              SILENT,
              new FixedPoints(
                      set.evidence(member), set.settledNoisePrecision(), 1, Hyperprior.JEFFREYS, 1)
                  .smallest());
      set = ActiveSet.of(set.support(), ridges);
    }
    return set;
  }

  private static FreeAtom atom(Problem problem, double[] position) {
    return FreeAtom.at(
        problem, problem.design().continuum().orElseThrow(), position, new double[position.length]);
  }
}
