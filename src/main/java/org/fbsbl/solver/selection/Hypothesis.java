package org.fbsbl.solver.selection;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.adaptive.Objective;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.dense.DenseFit;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.fault.Nuisance;
import org.fbsbl.solver.fault.Residual;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/**
 * One explanation of a frame: its sources, its nuisance, and how far the model is off. Its score is
 *
 * <pre>
 * ln p(cleaned Y | sources) + ln p(what was cleaned away) − penalties
 * </pre>
 *
 * in the units of the input, so any two hypotheses about a frame can be compared. Immutable.
 */
public final class Hypothesis {
  /** The CFAR penalty of each kind, which a sound frame reaches with a chance of about 0.5%. */
  private static final double MISMATCH_PENALTY = 3.3;

  /** That of a colour is higher, as a colour can stand in for a source. */
  private static final double COLOUR_PENALTY = 6;

  /** In log evidence, for a steering error as large as the signal: few arrays are that far off. */
  private static final double GROSS_PENALTY = 6;

  /**
   * In log evidence, for each further source beside a mismatch. Real errors resemble sources more
   * than random ones do.
   */
  private static final double LOOKALIKE_PENALTY = 4;

  /** The Fisher information of a source at the threshold. */
  private static final double JUST_SIGNIFICANT = 50;

  private final Assumptions assumptions;
  private final List<BandFit> bands;
  private @Nullable Likelihood likelihood;
  private @Nullable List<Residual> residuals;
  private double evidence = Double.NaN;

  /**
   * ln p of the cleaned bands in the solver's units, and the kinds of {@link Mismatch} that it
   * takes.
   */
  private record Likelihood(double value, boolean steering, boolean coherent, boolean coloured) {}

  public Hypothesis(Assumptions assumptions, List<BandFit> bands) {
    this.assumptions = assumptions;
    this.bands = bands;
  }

  /** Too few sources, or none for a signal that is plainly there, are no explanation at all. */
  public double score() {
    return bands.get(0).posterior().support().listed() < assumptions.options().minActive()
            || missesASignal()
        ? Double.NEGATIVE_INFINITY
        : evidence() - sourcePenalty() - occam();
  }

  public List<BandFit> bands() {
    return bands;
  }

  public int count() {
    return bands.get(0).set().count();
  }

  public boolean hasSteeringError() {
    return likelihood().steering();
  }

  /** Whether what the sources leave is noise of no shape that the model knows. */
  public boolean isColoured() {
    return likelihood().coloured();
  }

  /** Whether the sources are independent, and leave nothing but the model's noise. */
  public boolean isPlain() {
    return !(hasSteeringError() || likelihood().coherent() || isColoured());
  }

  /** Whether the score is the very objective of the search for sources. */
  boolean isAsSearched() {
    return bands.size() == 1 && assumptions.redundancy() == 1 && isPlain();
  }

  /** Of one sample's noise in a band, in the solver's units. */
  public double variance(BandFit band) {
    if (isPlain()) {
      return 1 / band.dense().map(DenseFit::noisePrecision).orElseGet(band.set()::noisePrecision);
    }
    return isColoured() && band.mismatch().colour().gain() > 0
        ? band.mismatch().colour().variance()
        : band.mismatch().variance();
  }

  /** What a source adds to the score, less its penalty. */
  public double logEvidence(int member) {
    ActiveSet set = typical().set();
    return isAsSearched()
        ? objective().significance(set, member)
        : evidence()
            - without(member).evidence()
            - inAllBands(objective().ownPenalty(set.support(), member));
  }

  Assumptions assumptions() {
    return assumptions;
  }

  Hypothesis with(List<BandFit> others) {
    return new Hypothesis(assumptions, others);
  }

  Hypothesis changed(UnaryOperator<BandFit> change) {
    return with(bands.stream().map(change).toList());
  }

  Hypothesis without(int member) {
    return changed(band -> band.with(band.set().without(member)));
  }

  int[] weakestFirst() {
    double[] weakness = new double[count()];
    Arrays.setAll(weakness, member -> -sum(band -> 1 / band.set().ridge(member)));
    return Ranking.largest(weakness, weakness.length, member -> true);
  }

  List<ActiveSet> sets() {
    return bands.stream().map(BandFit::set).toList();
  }

  /** The lobes of the sharpest band. */
  double[] resolution() {
    return Stream.of(bands.get(0), bands.get(bands.size() - 1))
        .map(band -> band.problem().design().continuum().orElseThrow().resolution())
        .min(Comparator.comparingDouble(lobes -> lobes[0]))
        .orElseThrow();
  }

  /** The number of sensors that are fitted. */
  int rows() {
    return bands.get(0).problem().rows();
  }

  List<Residual> residuals() {
    if (residuals == null) {
      residuals =
          bands.stream()
              .map(
                  band ->
                      new Residual(
                          band.nuisance(),
                          band.posterior(),
                          variance(band),
                          hasSteeringError()
                              ? band.mismatch().leakingWaveforms()
                              : Matrix.zeros(band.problem().frame().columns(), 0, false)))
              .toList();
    }
    return residuals;
  }

  boolean missesASignal() {
    if (count() > 0 || !assumptions.doubtsModel()) {
      return false;
    }
    return (isColoured()
            && bands.stream().mapToDouble(BandFit::sharedSignal).average().orElseThrow() > 1)
        || (bands.size() == 1
            && typical().problem().root().isEmpty()
            && typical().nuisance().damage().hasSteadyEnvelope());
  }

  /**
   * The log evidence for independent sources in the model's noise, less their penalty, in the
   * solver's units.
   */
  double plainScore() {
    return sum(band -> band.set().logEvidence()) - sourcePenalty();
  }

  /** The score before the sources' penalty. */
  private double evidence() {
    if (Double.isNaN(evidence)) {
      evidence = likelihood().value() + sum(band -> BandFit.logUnit(band.problem()));
      List<Nuisance> nuisances = bands.stream().map(BandFit::nuisance).toList();
      for (Fault fault : assumptions.faults()) {
        evidence +=
            residuals().stream().mapToDouble(fault::logLikelihood).sum() / assumptions.redundancy()
                - fault.penalty(nuisances);
      }
    }
    return evidence;
  }

  private Likelihood likelihood() {
    if (likelihood == null) {
      double plain =
          sum(band -> band.dense().map(DenseFit::score).orElseGet(band.set()::logEvidence));
      Likelihood mismatched = assumptions.array() && count() + 1 < rows() ? mismatched() : null;
      likelihood =
          mismatched != null && mismatched.value() > plain
              ? mismatched
              : new Likelihood(plain, false, false, false);
    }
    return likelihood;
  }

  /**
   * Each kind of mismatch counts if it pays its penalty. The noise has one shape, which is known or
   * not.
   */
  private @Nullable Likelihood mismatched() {
    RowNoise noise = bands.get(0).nuisance().rows();
    boolean shapeless =
        assumptions.noiseModel() == NoiseModel.AUTO
            && noise.variances() == null
            && noise.correlation() == null;
    double steering =
        assumptions.doubtsModel()
            ? profit(
                band ->
                    band.steeringGain()
                        - Math.min(1, band.steeringError()) * GROSS_PENALTY / bands.size(),
                MISMATCH_PENALTY)
            : 0;
    // An echo and a steering error both distort a wavefront, and few sensors cannot show both.
    double coherence =
        steering > 0 && 2 * count() >= rows()
            ? 0
            : profit(Mismatch::coherenceGain, MISMATCH_PENALTY);
    // Many bands share one penalty, which was fitted to their overlapping transforms as they are.
    double inTime = bands.size() == 1 ? assumptions.redundancy() : 1;
    double colour = shapeless ? profit(band -> band.colourGain(inTime), COLOUR_PENALTY) : 0;
    return steering + coherence + colour == 0
        ? null
        : new Likelihood(
            sum(band -> band.mismatch().logEvidence()) + steering + coherence + colour,
            steering > 0,
            coherence > 0,
            colour > 0);
  }

  private double profit(ToDoubleFunction<Mismatch> gain, double penalty) {
    return Math.max(0, sum(band -> gain.applyAsDouble(band.mismatch())) - inAllBands(penalty));
  }

  /**
   * The CFAR penalty covers a source that is just significant. A stronger one has its coordinates
   * fixed more finely, and pays for that as a mismatch does for its own.
   */
  private double occam() {
    if (!assumptions.doubtsModel() || count() == 0 || count() >= rows()) {
      return 0;
    }
    double[] precisions =
        bands.stream()
            .map(band -> band.mismatch().precisions())
            .reduce(MathArrays::ebeAdd)
            .orElseThrow();
    double coordinates = typical().problem().design().freeCoordinates();
    double sum = 0;
    for (double precision : precisions) {
      sum += coordinates / 2 * Math.log(Math.max(1, precision / JUST_SIGNIFICANT));
    }
    return sum
        + (hasSteeringError() || isColoured() ? LOOKALIKE_PENALTY * (count() - 1) : 0)
        + crowding();
  }

  /**
   * From half as many sources as sensors on, one with a level of its own in every band can mimic
   * whatever a shape of the noise lacks. It then pays Akaike's price for each level.
   */
  private double crowding() {
    RowNoise noise = bands.get(0).nuisance().rows();
    return noise.variances() == null && noise.correlation() == null
        ? 0
        : (bands.size() - 1) * Math.max(0, count() - (rows() - 1) / 2);
  }

  private double sourcePenalty() {
    if (count() == 0 || bands.get(0).dense().isPresent()) {
      return 0;
    }
    return count() * inAllBands(objective().penalty(typical().set().support()) / count());
  }

  /**
   * The penalty of something that has a level of its own in each band. On noise the gains add up to
   * a chi-bar-squared variable. This has the form of Bernstein's bound on that, with the mean gain
   * of a band fitted to simulated noise.
   */
  private double inAllBands(double penalty) {
    double mean =
        Math.max(0, bands.size() / assumptions.redundancy() - 1)
            * (0.3 - 0.06 / Math.sqrt(typical().problem().snapshots()));
    return mean == 0 || penalty == 0 ? penalty : penalty + mean + Math.sqrt(mean * penalty);
  }

  private Objective objective() {
    return new Objective(
        typical().problem(), assumptions.options().falseAlarm(), assumptions.options().minActive());
  }

  private BandFit typical() {
    return bands.get(bands.size() / 2);
  }

  private double sum(ToDoubleFunction<BandFit> term) {
    double sum = 0;
    for (BandFit band : bands) {
      sum += term.applyAsDouble(band);
    }
    return sum / assumptions.redundancy();
  }
}
