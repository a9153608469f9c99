package org.fbsbl.solver.wideband;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.LogProduct;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.adaptive.FreeAtom;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.core.SampleCovariance;
import org.fbsbl.solver.fault.Damage;
import org.fbsbl.solver.fault.FaultCatalog;
import org.fbsbl.solver.fault.Nuisance;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.noise.Diagnosis;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.RowNoise;
import org.fbsbl.solver.selection.Assumptions;
import org.fbsbl.solver.selection.BandFit;
import org.fbsbl.solver.selection.ErrorBars;
import org.fbsbl.solver.selection.Hypothesis;
import org.fbsbl.solver.selection.Selection;
import org.fbsbl.solver.selection.SnapshotCount;
import org.fbsbl.solver.selection.Sweep;

/**
 * Solves a wideband frame. Steady sources are fitted together, at the statistical limit. A frame
 * that is bursty, or that plane waves do not explain, goes to {@link Talkers}.
 *
 * @param given what is given of the noise
 */
public record WidebandSchedule(
    BandDesigns designs,
    Noise noise,
    NoiseModel noiseModel,
    RowNoise given,
    SearchOptions options) {

  /**
   * Over √J: five times the deviation of a steady band's ln of the mean power over the geometric
   * mean, which is at most γ.
   */
  private static final double BURSTY = 4;

  /**
   * The largest steering error of plane waves, as a share of their power: phases off by some 35°.
   */
  private static final double MOST_ERROR = 0.45;

  /**
   * {@code frame} is (bands · sensors) × snapshots, and {@code missing} numbers its cells by
   * columns.
   */
  public Readout solve(Matrix frame, BitSet missing) {
    return solve(frame, missing, missing.isEmpty());
  }

  private Readout solve(Matrix frame, BitSet missing, boolean mayMove) {
    Screening screening = new Screening(designs, frame, missing, noiseModel != NoiseModel.WHITE);
    List<Band> bands = screening.bands();
    if (bands.isEmpty() && !missing.isEmpty() && frame.norm() > 0) {
      throw new IllegalArgumentException(
          "each snapshot of each band lacks a sample, expected some whole ones");
    }
    if (bands.isEmpty()) {
      return silence(frame.columns());
    }
    RowNoise rows = given.withDropped(screening.dropped());
    Hypothesis steady =
        noiseModel == NoiseModel.WHITE || !isBursty(bands)
            ? planeWaves(bands, rows, WidebandSchedule::holds)
            : null;
    boolean planar = steady != null && (holds(steady) || !options.steps().sufficed());
    Readout fit =
        (steady != null && planar ? estimate(bands, steady) : talkers(bands, rows))
            .readout(designs.array(), frame.columns(), options, screening.glitches());
    return planar && mayMove
        ? new Sweep(designs.array().bands(), designs.sharpest())
            .resolved(fit, frame, still -> solve(still, missing, false))
        : fit;
  }

  /**
   * The same for each band's {@link SampleCovariance#standIn}. Without snapshots there are no
   * patches, so the plane waves stand.
   */
  public Readout solveCovariances(Matrix standIns, OptionalInt snapshots) {
    int sensors = designs.array().sensors();
    List<Matrix> all =
        IntStream.range(0, designs.count())
            .mapToObj(
                band ->
                    Matrix.ofColumns(standIns.rowRange(band * sensors, sensors), 0, sensors, true))
            .toList();
    // The bands share their sensors, so one that lacks more of them than is usual is left out.
    List<BitSet> absent = all.stream().map(band -> Damage.ofRows(band).absent()).toList();
    BitSet usual =
        IntStream.range(0, all.size())
            .filter(band -> all.get(band).norm() > 0)
            .mapToObj(absent::get)
            .max(Comparator.comparingInt(some -> Collections.frequency(absent, some)))
            .orElseGet(BitSet::new);
    RowNoise rows = given.withDropped(usual);
    IntFunction<List<Band>> averaging =
        count ->
            IntStream.range(0, all.size())
                .filter(
                    band ->
                        all.get(band).norm() > 0 && absent.get(band).stream().allMatch(usual::get))
                .mapToObj(band -> Band.of(band, new SampleCovariance(all.get(band), count)))
                .toList();
    List<Band> any = averaging.apply(1);
    if (any.isEmpty()) {
      return silence(sensors);
    }
    List<Band> bands =
        averaging.apply(
            SnapshotCount.of(
                snapshots,
                (int)
                    StatUtils.percentile(
                        any.stream()
                            .mapToDouble(band -> SampleCovariance.fewestSnapshots(band.y()))
                            .toArray(),
                        50),
                count ->
                    withOwnSteps()
                        .planeWaves(
                            Band.some(averaging.apply(count), Selection.FEW_BANDS),
                            rows,
                            fit -> false)));
    return estimate(bands, planeWaves(bands, rows, fit -> true))
        .readout(designs.array(), sensors, options, List.of());
  }

  private WidebandSchedule withOwnSteps() {
    return new WidebandSchedule(designs, noise, noiseModel, given, options.withFreshSteps());
  }

  private static Readout silence(int snapshots) {
    return new Readout(
        List.of(),
        snapshots,
        true,
        0,
        0,
        OptionalDouble.empty(),
        0,
        true,
        Diagnosis.sound(NoiseModel.WHITE));
  }

  /** From a few bands, and if that fit is promising, from all. */
  private Hypothesis planeWaves(List<Band> bands, RowNoise rows, Predicate<Hypothesis> promising) {
    List<Band> some = Band.some(bands, Selection.FEW_BANDS);
    Hypothesis fit = Selection.from(List.of(start(some, rows, noiseModel, List.of())));
    if (some.size() < bands.size() && promising.test(fit)) {
      RowNoise found = fit.bands().get(0).nuisance().rows();
      Hypothesis all =
          start(
              bands,
              found.withCorrelation(given.correlation()),
              found.variances() != null && found.correlation() == null
                  ? NoiseModel.WHITE
                  : found.name(noiseModel),
              positions(fit));
      fit = Selection.resumed(all);
    }
    return fit;
  }

  private static boolean holds(Hypothesis fit) {
    return !fit.isColoured() && ErrorBars.modelError(fit).orElse(0) < MOST_ERROR;
  }

  /** Talkers that are plane waves in white noise after all are then fitted as such. */
  private WidebandEstimate talkers(List<Band> bands, RowNoise rows) {
    WidebandEstimate talkers = Talkers.in(designs, bands, rows, options);
    List<double[]> positions = talkers.locations().stream().map(Location::position).toList();
    if (designs.array().redundancy() == 1
        && !positions.isEmpty()
        && positions.size() + 1 < rows.kept().length) {
      Hypothesis trial =
          Selection.refitted(
              start(Band.some(bands, Selection.FEW_BANDS), rows, noiseModel, positions));
      if (!trial.isColoured() && !trial.hasSteeringError()) {
        return estimate(
            bands, Selection.refitted(start(bands, rows, noiseModel, positions(trial))));
      }
    }
    return talkers.under(noiseModel, noise.variance());
  }

  private Hypothesis start(
      List<Band> bands, RowNoise rows, NoiseModel shape, List<double[]> positions) {
    List<BandFit> fits = new ArrayList<>();
    for (Band band : bands) {
      Problem problem =
          new Problem(
              designs.design(band.index()),
              band.root() == null ? band.y() : band.root().columns(),
              noise.withShape(given.shape(), 0),
              band.root());
      BandFit fit =
          BandFit.empty(
              FaultCatalog.shaped(
                  Nuisance.none(problem, Damage.unseen(problem.frame(), new BitSet()), rows),
                  shape));
      for (double[] position : positions) {
        fit = fit.adding(position);
      }
      fits.add(fit);
    }
    // The limit on the count is for the list: the sources beyond it are still fitted.
    return new Hypothesis(
        new Assumptions(
            options.withCounts(options.minActive(), Integer.MAX_VALUE),
            noiseModel,
            FaultCatalog.ofSensors(noiseModel),
            true,
            designs.array().redundancy(),
            null),
        fits);
  }

  private static List<double[]> positions(Hypothesis fit) {
    return IntStream.range(0, fit.count())
        .mapToObj(k -> FreeAtom.of(fit.bands().get(0).set().support(), k).position())
        .toList();
  }

  private WidebandEstimate estimate(List<Band> bands, Hypothesis best) {
    Hypothesis fit = Selection.polished(best);
    RowNoise rows = fit.bands().get(0).nuisance().rows();
    return new WidebandEstimate(
        ErrorBars.of(fit),
        IntStream.range(0, fit.count()).mapToDouble(fit::logEvidence).toArray(),
        bands,
        fit.bands().stream().map(band -> amplitudes(band.set())).toList(),
        IntStream.range(0, fit.count())
            .mapToDouble(
                k ->
                    fit.bands().stream()
                        .mapToDouble(band -> fit.variance(band) * shrunkAway(band.set(), k))
                        .sum())
            .toArray(),
        fit.bands().stream()
            .mapToDouble(band -> Math.pow(band.problem().scale(), 2) * fit.variance(band))
            .toArray(),
        rows,
        rows.name(noiseModel),
        ErrorBars.modelError(fit));
  }

  /**
   * At the best variance v, ‖x̂‖² / J = v − Σ; this is Σ/σ². A source that is silent in a band
   * loses nothing there.
   */
  private static double shrunkAway(ActiveSet set, int member) {
    Problem problem = set.support().problem();
    return set.variances(0, member)[0]
        * Math.pow(problem.scale() / set.support().atom(member).scale(problem.basis()), 2);
  }

  private static Matrix amplitudes(ActiveSet set) {
    Problem problem = set.support().problem();
    Matrix weights = problem.bySnapshot(set.weights(0));
    return problem
        .root()
        .map(root -> root.bySnapshot(weights))
        .orElse(weights)
        .withRowsScaled(
            set.support().atoms().stream()
                .mapToDouble(atom -> problem.scale() / atom.scale(problem.basis()))
                .toArray());
  }

  /** One band is enough, as the others may hold only noise. */
  private static boolean isBursty(List<Band> bands) {
    return bands.stream()
        .map(band -> band.y().columnEnergies())
        .anyMatch(
            energies ->
                (Math.log(StatUtils.mean(energies))
                            - LogProduct.of(energies) / energies.length
                            - Gamma.GAMMA)
                        * Math.sqrt(energies.length)
                    > BURSTY);
  }
}
