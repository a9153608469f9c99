package org.fbsbl.solver.wideband;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.LogProduct;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.adaptive.AdaptiveSchedule;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.Metric;
import org.fbsbl.solver.noise.Diagnosis;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.RowNoise;

/**
 * Solves a wideband frame. Plane waves in noise are fitted together, at the statistical limit.
 * Where they leave more than noise, the frame goes to {@link Talkers}.
 *
 * @param given what is given of the noise
 */
public record WidebandSchedule(
    BandDesigns designs,
    Noise noise,
    NoiseModel noiseModel,
    RowNoise given,
    double falseAlarm,
    int maxActive,
    double tolerance) {
  /** So many bands tell whether plane waves will do. */
  static final int TRIAL_BANDS = 24;

  /**
   * Over √J: five times the deviation of a steady band's ln of the mean power over the geometric
   * mean, which is at most γ.
   */
  private static final double BURSTY = 4;

  /** The largest error that is believed, as for one band. */
  private static final double MOST_ERROR = 0.45;

  /** frame is (bands · sensors) × snapshots, and missing numbers its cells by columns. */
  public Readout solve(Matrix frame, BitSet missing) {
    Screening screening = new Screening(designs, frame, missing, noiseModel != NoiseModel.WHITE);
    List<Band> bands = screening.bands();
    if (bands.isEmpty()) {
      return new Readout(
          List.of(),
          frame.columns(),
          true,
          0,
          0,
          OptionalDouble.empty(),
          0,
          true,
          Diagnosis.sound(NoiseModel.WHITE));
    }
    RowNoise rows = given.withDropped(screening.dropped());
    BandFit.Setup all = new BandFit.Setup(designs, bands, noise, rows, 0);
    boolean steady = noiseModel == NoiseModel.WHITE || !isBursty(bands);
    Heard heard =
        (steady ? planeWaves(all) : Optional.<Heard>empty()).orElseGet(() -> talkers(all));
    Readout readout =
        heard.readout(designs.array(), frame.columns(), maxActive, screening.glitches());
    Diagnosis found = readout.diagnosis();
    return noiseModel == NoiseModel.AUTO
        ? readout
        : readout.restored(
            null,
            readout.residual(),
            new Diagnosis(noiseModel, found.findings(), found.modelError()));
  }

  private record Trial(BandSearch search, BandFit fit) {
    boolean holds() {
      return search.isWhite(fit) && search.modelError(fit).orElse(0) < MOST_ERROR;
    }
  }

  /** Many sources can stand in for a diffuse field or for wrong gains, so the fewest win. */
  private Optional<Heard> planeWaves(BandFit.Setup all) {
    boolean trusting = noiseModel == NoiseModel.WHITE;
    List<Band> some = Band.some(all.bands(), TRIAL_BANDS);
    Trial best = null;
    for (BandSearch.Doubt doubt : doubts()) {
      BandSearch search =
          new BandSearch(doubt, !trusting && doubt != BandSearch.Doubt.FIELD, falseAlarm);
      Trial trial = new Trial(search, search.from(BandFit.of(all.on(some), List.of())));
      if ((best == null || trial.fit().count() < best.fit().count())
          && (trusting || trial.holds())) {
        trial =
            some.size() == all.bands().size()
                ? trial
                : new Trial(
                    search,
                    search.from(
                        BandFit.of(trial.fit().setup().on(all.bands()), trial.fit().positions())));
        best = trusting || trial.holds() ? trial : best;
      }
      if (best != null && 2 * best.fit().count() < best.fit().rows()) {
        break;
      }
    }
    return Optional.ofNullable(best)
        .map(won -> heard(won.fit().relaxed(tolerance), won.search().modelError(won.fit())));
  }

  /** Talkers that are plane waves in white noise after all are then fitted as such. */
  private Heard talkers(BandFit.Setup all) {
    Heard heard = Talkers.in(designs, all.bands(), all.rows());
    List<double[]> positions = heard.locations().stream().map(Location::position).toList();
    BandSearch strict = new BandSearch(BandSearch.Doubt.NONE, false, falseAlarm);
    boolean ideal =
        designs.array().redundancy() == 1
            && !positions.isEmpty()
            && positions.size() + 1 < all.rows().kept().length
            && strict.isWhite(
                BandFit.of(all.on(Band.some(all.bands(), TRIAL_BANDS)), positions)
                    .relaxed(tolerance));
    return ideal
        ? heard(BandFit.of(all, positions).relaxed(tolerance), OptionalDouble.empty())
        : heard;
  }

  private List<BandSearch.Doubt> doubts() {
    return switch (noiseModel) {
      case WHITE -> List.of(BandSearch.Doubt.NONE);
      case UNEQUAL -> List.of(BandSearch.Doubt.SENSORS);
      case DIFFUSE -> List.of(BandSearch.Doubt.FIELD);
      case GIVEN -> List.of(BandSearch.Doubt.NONE, BandSearch.Doubt.SENSORS);
      case AUTO -> List.of(BandSearch.Doubt.values());
    };
  }

  private Heard heard(BandFit fit, OptionalDouble error) {
    // Errors in the sensors' phases are the same in every band, so they do not average out.
    double freedom = Math.max(1, fit.rows() - 2.0 * fit.count());
    double turn =
        Math.sqrt(error.orElse(0) / fit.rows())
            * AdaptiveSchedule.studentsWidening(freedom)
            / Metric.LOBE;
    double[] lobes = designs.typical().continuum().orElseThrow().manifold().resolution();
    List<Location> locations =
        fit.locations().stream()
            .map(
                place ->
                    new Location(
                        place.position(),
                        IntStream.range(0, lobes.length)
                            .mapToDouble(
                                i ->
                                    Math.hypot(
                                        Math.sqrt(designs.array().redundancy())
                                            * place.deviations()[i],
                                        turn * lobes[i]))
                            .toArray()))
            .toList();
    BandFit.Setup setup = fit.setup();
    return new Heard(
        locations,
        setup.bands(),
        fit.sets().stream().map(WidebandSchedule::amplitudes).toList(),
        IntStream.range(0, fit.count())
            .mapToDouble(k -> fit.sets().stream().mapToDouble(set -> shrunkAway(set, k)).sum())
            .toArray(),
        fit.sets().stream()
            .mapToDouble(set -> Math.pow(set.support().problem().scale(), 2) / set.noisePrecision())
            .toArray(),
        setup.rows(),
        setup.diffuse() > 0
            ? NoiseModel.DIFFUSE
            : setup.rows().variances() != null ? NoiseModel.UNEQUAL : NoiseModel.WHITE,
        error);
  }

  /**
   * At the best variance v, ‖x̂‖² / J = v − Σ. A source that is silent in a band loses nothing
   * there.
   */
  private static double shrunkAway(ActiveSet set, int member) {
    Problem problem = set.support().problem();
    return set.variances(0, member)[0]
        / set.noisePrecision()
        * Math.pow(problem.scale() / set.support().atom(member).scale(problem.basis()), 2);
  }

  private static Matrix amplitudes(ActiveSet set) {
    Problem problem = set.support().problem();
    return problem
        .bySnapshot(set.weights(0))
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
                            - Screening.EULER)
                        * Math.sqrt(energies.length)
                    > BURSTY);
  }
}
