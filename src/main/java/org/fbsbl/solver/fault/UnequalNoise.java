package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.numbers.gamma.LogGamma;
import org.fbsbl.linalg.LogProduct;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.noise.RowNoise;

/**
 * A noise variance for each row. They have an inverse gamma prior whose shape ν is learned, so a
 * few columns give variances close to the common one, and many give each row its own.
 *
 * @param forced whether the user has asked for it, so that it has no penalty
 * @param surcharge on that penalty
 */
record UnequalNoise(boolean forced, double surcharge) implements Fault {
  /** Fewer cannot tell uneven noise from a signal that fades across the rows. */
  static final int FEW_COLUMNS = 3;

  private static final double[] SHAPES = {1, 2, 4, 8, 16, 32, 64, 128, 256, 1024};
  private static final int SCALE_ROUNDS = 6;

  /** With less, a step would overshoot. */
  private static final double LEAST_CONTRAST = 0.5;

  /** In deviations of the rows' dispersion on white noise. */
  private static final double WORTH_A_LOOK = 2.5;

  @Override
  public Stream<UnaryOperator<Nuisance>> propose(List<Residual> bands) {
    Residual first = bands.get(0);
    RowNoise noise = first.nuisance.rows();
    double samples = bands.stream().mapToDouble(band -> band.rho * band.noiseWidth()).sum();
    boolean active = noise.variances() != null;
    if (first.isExact()
        || !(active || isDispersed(mean(bands, band -> band.rowEnergies()), samples))) {
      return Stream.empty();
    }
    int[] kept = noise.kept();
    // The fit spreads each row's noise over the others, which evens their powers out and ties them
    // together.
    double contrast =
        Math.max(
            LEAST_CONTRAST, first.meanRowShare() - (1 - first.meanRowShare()) / (kept.length - 1));
    double[] powers = mean(bands, band -> MathArrays.ebeDivide(band.rowEnergies(), shares(band)));
    Arrays.setAll(
        powers, i -> Math.pow(first.level(powers[i], 1), 1 / contrast) * noise.variance(kept[i]));
    double shape = samples * first.meanRowShare() * contrast;
    Prior prior =
        Arrays.stream(SHAPES)
            .mapToObj(nu -> Prior.of(nu, powers, shape))
            .max(Comparator.comparingDouble(Prior::logEvidence))
            .orElseThrow();
    double gain =
        prior.logEvidence() + shape * powers.length * (Math.log(StatUtils.mean(powers)) + 1);
    if (!forced && gain < Fault.penalty(1) + surcharge) {
      return active
          ? Stream.of(band -> band.withRows(band.rows().withVariances(null)))
          : Stream.empty();
    }
    double[] own =
        Arrays.stream(powers)
            .map(power -> (shape * power + prior.shape() * prior.scale()) / (shape + prior.shape()))
            .toArray();
    double typical = StatUtils.percentile(own, 50);
    double[] variances = RowNoise.ones(noise.rows()).rowMajorRe();
    IntStream.range(0, kept.length).forEach(i -> variances[kept[i]] = own[i] / typical);
    return shape * divergence(variances, noise, kept) > SLIGHT
        ? Stream.of(band -> band.withRows(band.rows().withVariances(variances)))
        : Stream.empty();
  }

  @Override
  public double logLikelihood(Residual band) {
    return band.nuisance.rows().variances() == null
        ? 0
        : -band.rho * band.problem.snapshots() * StatUtils.sum(logVariances(band.nuisance.rows()));
  }

  /**
   * The Occam factor of N log variances, each known to 1/a, under a normal prior of the best
   * variance τ: S/(2τ) + (N/2) ln(1 + aτ) for their scatter S.
   */
  @Override
  public double penalty(List<Nuisance> bands) {
    if (bands.get(0).rows().variances() == null) {
      return 0;
    }
    double[] logs = logVariances(bands.get(0).rows());
    double a =
        bands.stream()
            .mapToDouble(band -> band.original().rho() * band.original().snapshots())
            .sum();
    double spread = StatUtils.populationVariance(logs);
    double tau = (spread + Math.sqrt(spread * spread + 4 * spread / a)) / 2 + Double.MIN_NORMAL;
    return (logs.length - 1) / 2.0 * (spread / tau + Math.log1p(a * tau))
        + (forced ? 0 : Fault.penalty(1) + surcharge);
  }

  private static double[] logVariances(RowNoise rows) {
    return Arrays.stream(rows.kept()).mapToDouble(row -> Math.log(rows.variance(row))).toArray();
  }

  /** Of some energies of the rows, over the bands, as powers over each band's noise. */
  private static double[] mean(List<Residual> bands, Function<Residual, double[]> energies) {
    double width = bands.stream().mapToInt(Residual::noiseWidth).sum();
    return bands.stream()
        .map(band -> MathArrays.scale(1 / width / band.noiseLevel(), energies.apply(band)))
        .reduce(MathArrays::ebeAdd)
        .orElseThrow();
  }

  /** The rows' powers, given a prior of this shape and its best scale. */
  private record Prior(double shape, double scale, double logEvidence) {
    static Prior of(double nu, double[] powers, double a) {
      double scale = StatUtils.mean(powers);
      for (int round = 0; round < SCALE_ROUNDS; round++) {
        double weighted = 0;
        double weights = 0;
        for (double power : powers) {
          weighted += power / (nu * scale + a * power);
          weights += 1 / (nu * scale + a * power);
        }
        scale = weighted / weights;
      }
      LogProduct product = new LogProduct();
      for (double power : powers) {
        product.times(1 + a * power / (nu * scale));
      }
      return new Prior(
          nu,
          scale,
          powers.length * (LogGamma.value(nu + a) - LogGamma.value(nu) - a * Math.log(nu * scale))
              - (nu + a) * product.log());
    }
  }

  private static boolean isDispersed(double[] energies, double shape) {
    double sum = StatUtils.sum(energies);
    double dispersion =
        shape
            * (energies.length * StatUtils.sumSq(energies) / sum / sum - 1)
            * energies.length
            / (energies.length - 1);
    return dispersion > 1 + WORTH_A_LOOK * Math.sqrt(2 * (1 + 3 / shape) / energies.length);
  }

  /** The diagonal of (I − H) C (I − H). */
  private static double[] shares(Residual residual) {
    RowNoise noise = residual.nuisance.rows();
    int[] kept = noise.kept();
    if (noise.correlation() == null) {
      return residual.rowShares();
    }
    Matrix basis = residual.basis();
    Matrix half = noise.correlation().matrix(kept);
    half = half.minus(basis.times(basis.adjointTimes(half)));
    Matrix both = half.minus(half.times(basis).times(basis.adjoint()));
    return IntStream.range(0, kept.length)
        .mapToDouble(i -> Math.max(1e-6, both.re(i, i)))
        .toArray();
  }

  /** Of the new variances from the old, their common level aside. */
  private static double divergence(double[] variances, RowNoise old, int[] kept) {
    double[] ratios =
        Arrays.stream(kept).mapToDouble(row -> variances[row] / old.variance(row)).toArray();
    return ratios.length * Math.log(StatUtils.mean(ratios)) - StatUtils.sumLog(ratios);
  }
}
