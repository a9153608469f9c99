package org.fbsbl.solver.selection;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.LogProduct;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.adaptive.Newton;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.FixedPoints;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.fault.Svd;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.NoiseLevel;
import org.jspecify.annotations.Nullable;

/**
 * What one band gains in log marginal likelihood if the plain model of its sources is wrong in
 * three ways.
 *
 * <p>With Z₁ the part of Y in the span of the K responses and Z₂ the rest, p(Y) = p(Z₁) p(Z₂ | Z₁),
 * as in Bartlett's decomposition.
 *
 * <ul>
 *   <li>Steering errors leak the sources into Z₂, whose rows then have the covariance σ² I + (ε/N)
 *       Z₁ᴴ Z₁. Unlike noise, that does not average out (Viberg and Swindlehurst, 1994).
 *   <li>A coherent source's row of Z₁ is a multiple of stronger ones, and costs a few numbers in
 *       place of a waveform.
 *   <li>The noise has an unknown {@link Colour}.
 * </ul>
 */
final class Mismatch {

  /** Of a unit response: it keeps twin sources apart from rounding error. */
  private static final double RIDGE = 1e-12;

  /** Of the strongest waveform's level over the noise, in nepers. */
  private static final SearchInterval LEAK = new SearchInterval(-3, 25);

  private final Support support;
  private final Problem problem;
  private final int snapshots;
  private final int freeRows;
  private final int[] byPower;
  private final Matrix responses;
  private final Matrix gram;
  private final InverseFactor factor;
  private final Matrix coordinates;
  private final Matrix error;

  // The singular vectors of Z₁ and their energies; the energy of Z₂ along each, and beside them.
  private final Matrix waveforms;
  private final double[] signals;
  private final Matrix along;
  private final double[] leaks;
  private final double rest;

  /** ε / (N σ²). */
  private final double leak;

  private double coherence = Double.NaN;
  private double independence = Double.NaN;
  private @Nullable Colour colour;

  /** The ridges only rank the sources. */
  Mismatch(Support support, double[] ridges) {
    this.support = support;
    problem = support.problem();
    snapshots = problem.snapshots();
    freeRows = problem.rows() - support.count();
    byPower = Ranking.largest(MathArrays.scale(-1, ridges), ridges.length, member -> true);
    Support ranked = new Support(problem, Arrays.stream(byPower).mapToObj(support::atom).toList());
    responses = ranked.columns();
    gram = responses.gram();
    factor = InverseFactor.of(gram, RIDGE);
    Matrix data = problem.lanes().get(0).data();
    coordinates = factor.whiten(ranked.matched(0));

    error = Matrix.ofColumns(data, 0, data.columns(), true);
    error.addProduct(-1, responses, factor.times(coordinates));
    Svd svd = Svd.of(coordinates);
    signals =
        Arrays.stream(svd.energies())
            .limit(snapshots - 1L)
            .filter(energy -> energy > RIDGE * problem.energy())
            .toArray();
    waveforms = svd.waveforms(signals.length);
    along = error.times(waveforms);
    leaks = along.columnEnergies();
    rest = Math.max(0, error.energy() - StatUtils.sum(leaks));
    leak = bestLeak();
  }

  /** ln p(Y) without any of the three, in the solver's units. */
  double logEvidence() {
    return independent() - steeringGain();
  }

  double steeringGain() {
    return leak == 0 ? 0 : remainder(leak) - remainder(0);
  }

  double coherenceGain() {
    if (Double.isNaN(coherence)) {
      coherence = support.count() < 2 || snapshots < 2 ? 0 : coherent();
    }
    return coherence;
  }

  Colour colour() {
    if (colour == null) {
      colour = colourAmong(snapshots - leaking());
    }
    return colour;
  }

  /**
   * Of snapshots of which so many count as one. They fix a covariance less finely, so its Occam
   * factor is that of the fewer.
   */
  double colourGain(double redundancy) {
    int all = snapshots - leaking();
    int fewer = Math.max(Math.min(all, 2), (int) Math.round(all / redundancy));
    return fewer == all || colour().gain() == 0
        ? colour().gain()
        : colourAmong(fewer).gain() * all / fewer;
  }

  /**
   * The steering error has a level of its own in every direction, and so tells nothing of the
   * noise.
   */
  private int leaking() {
    return (int) Arrays.stream(signals).filter(signal -> leak * signal > 1).count();
  }

  private Colour colourAmong(int count) {
    Matrix leaked = waveforms.columnRange(0, leaking());
    Matrix noise = whitenedError();
    if (leaked.columns() > 0) {
      noise = noise.minus(noise.times(leaked).times(leaked.adjoint()));
    }
    double share = (double) count / (snapshots - leaked.columns());
    return Colour.of(
            share == 1 ? noise : noise.scaled(Math.sqrt(share)),
            freeRows,
            count,
            problem.level().isKnown() ? variance() : 0)
        .lessImputed(share * problem.noise().imputed(), variance() * problem.measuredShare());
  }

  /** σ². */
  double variance() {
    return variance(leak);
  }

  /** ε, as a share of the sources' power. */
  double steeringError() {
    return leak * variance() * problem.rows();
  }

  /** The share of the steering error that lies in the sensors' phases rather than their gains. */
  double phaseShare() {
    Matrix fit = responses.times(factor.times(coordinates.times(waveforms)));
    double phase = Double.MIN_NORMAL;
    double all = 2 * Double.MIN_NORMAL;
    for (int n = 0; n < fit.rows(); n++) {
      Matrix gain = along.rowRange(n, 1).times(fit.rowRange(n, 1).adjoint());
      double weight = fit.rowEnergy(n, 1) + Double.MIN_NORMAL;
      phase += gain.im(0, 0) * gain.im(0, 0) / weight;
      all += gain.power(0, 0) / weight;
    }
    // The noise along the waveforms has half its energy in the phases.
    double noise = leak == 0 ? 0 : 1 / (1 + leak * signals[0]);
    return Math.max(0, Math.min(1, (phase / all - noise / 2) / (1 - noise)));
  }

  /** J × r: the waveforms along which the steering error exceeds a tenth of the noise. */
  Matrix leakingWaveforms() {
    int count = (int) Arrays.stream(signals).filter(signal -> leak * signal > 0.1).count();
    return problem.bySnapshot(waveforms.columnRange(0, count).adjoint()).adjoint();
  }

  /** Z₂ in the sensors' coordinates. */
  Matrix error() {
    return error;
  }

  /** The same, with the steering error scaled down to the noise. */
  Matrix whitenedError() {
    if (leak == 0) {
      return error;
    }
    double[] excess =
        Arrays.stream(signals).map(signal -> 1 - 1 / Math.sqrt(1 + leak * signal)).toArray();
    return error.minus(along.withColumnsScaled(excess).times(waveforms.adjoint()));
  }

  /** An orthonormal basis of the responses. */
  Matrix basis() {
    return factor.whiten(responses.adjoint()).adjoint();
  }

  /**
   * The sources in the frame's waveforms alone, each weighted by its own level: weighted subspace
   * fitting (Viberg and Ottersten, 1991).
   */
  ActiveSet subspaceFit(boolean withSteeringError) {
    double[] weights =
        Arrays.stream(signals)
            .map(signal -> withSteeringError ? 1 / Math.sqrt(1 + leak * signal) : 1)
            .toArray();
    Matrix columns =
        problem
            .frame()
            .times(problem.bySnapshot(waveforms.adjoint()).adjoint())
            .withColumnsScaled(MathArrays.scale(1 / problem.scale(), weights));
    Problem weighted =
        new Problem(
            problem.design(),
            columns,
            Noise.UNKNOWN.withShape(problem.noise().shape(), 0).withVariance(variance()));
    return ActiveSet.of(
        support.in(weighted), DoubleStream.generate(() -> 1e-6).limit(support.count()).toArray());
  }

  /**
   * For each source, Fisher's information on its position in lobes, about: its energy over the
   * noise or the leak, beside the others.
   */
  double[] precisions() {
    double[] powers = powers();
    double[] noises = factor.inverseDiagonal();
    Arrays.setAll(
        powers,
        k -> {
          double snr = powers[k] / noises[k];
          return snapshots
              * snr
              * snr
              / (1 + snr)
              / (1 + leak * snapshots * powers[k] * variance());
        });
    return powers;
  }

  /** How many independent waveforms lie far above the noise. */
  int rank() {
    return (int)
        Arrays.stream(signals)
            .filter(signal -> signal > Fault.FAR * snapshots * variance())
            .count();
  }

  boolean hasWaveforms() {
    return signals.length > 0;
  }

  /** With the ridges σ²/γ of the least-squares powers. */
  ActiveSet posterior() {
    double[] powers = powers();
    double[] ridges = new double[powers.length];
    for (int k = 0; k < ridges.length; k++) {
      ridges[byPower[k]] = Math.max(FixedPoints.MIN_RIDGE, Math.min(Newton.SILENT, 1 / powers[k]));
    }
    return ActiveSet.of(support, ridges);
  }

  /** γ/σ², strongest first: what the least-squares amplitudes hold beyond their noise. */
  private double[] powers() {
    double[] powers = factor.times(coordinates).rowEnergies();
    double[] noises = factor.inverseDiagonal();
    Arrays.setAll(powers, k -> Math.max(0, powers[k] / snapshots / variance() - noises[k]));
    return powers;
  }

  private double bestLeak() {
    double slope = 0;
    for (int j = 0; j < signals.length; j++) {
      slope += signals[j] * (leaks[j] / variance(0) - freeRows);
    }
    // The score test: with no slope at 0, only a waveform far weaker than the first could gain.
    if (!(slope > 0)) {
      return 0;
    }
    UnivariatePointValuePair top =
        new BrentOptimizer(1e-6, 0.1)
            .optimize(
                MaxEval.unlimited(),
                GoalType.MAXIMIZE,
                LEAK,
                new UnivariateObjectiveFunction(x -> remainder(Math.exp(x) / signals[0])));
    return top.getValue() > remainder(0) ? Math.exp(top.getPoint()) / signals[0] : 0;
  }

  private double misfit(double ratio) {
    double misfit = rest;
    for (int j = 0; j < signals.length; j++) {
      misfit += leaks[j] / (1 + ratio * signals[j]);
    }
    return misfit;
  }

  private double complexity(double ratio) {
    LogProduct product = new LogProduct();
    for (double signal : signals) {
      product.times(1 + ratio * signal);
    }
    return freeRows * product.log();
  }

  private double samples() {
    return Math.max(1, freeRows * snapshots * problem.measuredShare());
  }

  private double variance(double ratio) {
    NoiseLevel level = problem.level();
    return 1 / level.precision(misfit(ratio) * level.shape() / samples());
  }

  /** ln p(Z₂ | Z₁). */
  private double remainder(double ratio) {
    return -samples() * Math.log(variance(ratio))
        - misfit(ratio) / variance(ratio)
        - complexity(ratio);
  }

  /** ln p(Y), given the cost of Z₁ in units of the noise. */
  private double whole(double misfit, double complexity) {
    return problem.level().logLikelihood(misfit(leak) + misfit * variance())
        - complexity(leak)
        - complexity;
  }

  private double independent() {
    if (Double.isNaN(independence)) {
      Matrix root =
          factor.whiten(gram).withColumnsScaled(Arrays.stream(powers()).map(Math::sqrt).toArray());
      InverseFactor covariance = InverseFactor.of(root.adjoint().gram(), 1);
      independence =
          support.count() == 0
              ? whole(0, 0)
              : whole(
                  covariance.whiten(coordinates).energy() / variance(),
                  snapshots * covariance.logDeterminant());
    }
    return independence;
  }

  /** Each row of Z₁ has a level of its own, or is regressed on the rows before it. */
  private double coherent() {
    Matrix scatter = coordinates.adjoint().gram().scaled(1 / variance());
    Matrix cholesky = InverseFactor.of(scatter, RIDGE * scatter.re(0, 0) + RIDGE).whiten(scatter);
    double cost = 0;
    boolean any = false;
    for (int k = 0; k < scatter.rows(); k++) {
      int earlier = Math.min(k, snapshots - 1);
      double innovation = Math.max(0, scatter.re(k, k) - cholesky.block(0, earlier, k, 1).energy());
      double regressed = Fault.cost(innovation, snapshots - earlier, 1);
      for (int j = 0; j < earlier; j++) {
        regressed +=
            1
                + Fault.cost(
                    cholesky.power(j, k), 1, Math.max(1, innovation / (snapshots - earlier)));
      }
      double alone = Fault.cost(scatter.re(k, k), snapshots, 1);
      any |= regressed < alone;
      cost += Math.min(regressed, alone);
    }
    double samples = (double) scatter.rows() * snapshots;
    return any ? Math.max(0, whole(samples, cost - samples) - independent()) : 0;
  }
}
