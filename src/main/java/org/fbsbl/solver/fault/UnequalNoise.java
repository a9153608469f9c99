package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.numbers.gamma.LogGamma;
import org.fbsbl.linalg.LogProduct;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.noise.RowNoise;

/**
 * A noise variance for each row. They have an inverse gamma prior whose shape ν is learned, so a
 * few columns give variances close to the common one, and many give each row its own.
 *
 * @param forced whether the user has asked for it, so that it has no price
 * @param surcharge on that price
 */
public record UnequalNoise(boolean forced, double surcharge) implements Explanation {
  private static final double[] SHAPES = {1, 2, 4, 8, 16, 32, 64, 128, 256, 1024};
  private static final int SCALE_ROUNDS = 6;

  /** With less, a step would overshoot. */
  private static final double LEAST_CONTRAST = 0.5;

  /** In deviations of the rows' dispersion on white noise. */
  private static final double WORTH_A_LOOK = 2.5;

  @Override
  public boolean isShape() {
    return true;
  }

  /** One column sets no bound. */
  @Override
  public double rival(Residual residual) {
    return residual.noiseWidth() == 1
        ? Double.POSITIVE_INFINITY
        : residual.lowRankGain(residual.freeRows);
  }

  @Override
  public Optional<Proposal> propose(Inspection inspection, double bid) {
    RowNoise noise = inspection.cleaning.rows();
    Residual residual = inspection.residual();
    double samples = residual.rho * residual.noiseWidth();
    double[] powers = residual.rowEnergies().clone();
    boolean active = noise.variances() != null;
    if (!active && !forced && !isDispersed(powers, samples)) {
      return Optional.empty();
    }
    int[] kept = noise.kept();
    double[] shares = shares(residual, noise, kept);
    // The fit spreads each row's noise over the others, which evens their powers out and ties them
    // together.
    double contrast =
        Math.max(
            LEAST_CONTRAST,
            residual.meanRowShare() - (1 - residual.meanRowShare()) / (kept.length - 1));
    double level = residual.noiseLevel();
    Arrays.setAll(
        powers,
        i ->
            Math.pow(
                    residual.level(powers[i] / shares[i], residual.noiseWidth()) / level,
                    1 / contrast)
                * noise.variance(kept[i]));
    double shape = samples * residual.meanRowShare() * contrast;
    Prior prior =
        Arrays.stream(SHAPES)
            .mapToObj(nu -> Prior.of(nu, powers, shape))
            .max(Comparator.comparingDouble(Prior::logEvidence))
            .orElseThrow();
    double white = -shape * powers.length * (Math.log(StatUtils.mean(powers)) + 1);
    double value = prior.logEvidence() - white - (forced ? 0 : Explanation.price(1) + surcharge);
    if (value < 0 && !forced) {
      return active
          ? Optional.of(
              new Proposal(inspection.cleaning.withRows(noise.withVariances(null)), 1 - value))
          : Optional.empty();
    }
    double[] own =
        Arrays.stream(powers)
            .map(power -> (shape * power + prior.shape() * prior.scale()) / (shape + prior.shape()))
            .toArray();
    double typical = StatUtils.percentile(own, 50);
    double[] variances = DoubleStream.generate(() -> 1).limit(noise.rows()).toArray();
    IntStream.range(0, kept.length).forEach(i -> variances[kept[i]] = own[i] / typical);
    double change =
        active
            ? shape * divergence(variances, noise, kept)
            : forced ? Double.POSITIVE_INFINITY : value;
    return Optional.of(
        new Proposal(inspection.cleaning.withRows(noise.withVariances(variances)), change));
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
  private static double[] shares(Residual residual, RowNoise noise, int[] kept) {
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
