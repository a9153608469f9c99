package org.fbsbl.model.doa;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;

/**
 * The normal equations for the sensors' errors over many bands. In each band, the logarithm of the
 * dominant wavefront over its source's response is
 *
 * <pre>
 *    ln |g| + j (φ − 2π (f − f₀) τ) + what all sensors share + the change with the source's position
 * </pre>
 *
 * The last two are eliminated. The unknowns are each sensor's φ, and then its 2π τ times a span of
 * frequency.
 *
 * @param levels each sensor's sum of weighted ln |g|, and then the sum of the weights
 */
record DelayEquations(Matrix curvature, Matrix slope, double[] levels) implements Serializable {
  /** No band counts for more than one whose wavefront is off by this share. */
  private static final double LEAST_MISFIT = 0.003;

  /** A combination with less than this share of the largest curvature is left alone. */
  private static final double LEAST_CURVATURE = 2e-3;

  /**
   * One band of a source.
   *
   * @param offset f − f₀, over the span
   * @param wavefront as it was measured, at any scale
   * @param slopes of the response, along each coordinate; none for a position that is known
   * @param doubt the share of the band's power that lies beside the wavefront
   */
  record Sighting(double offset, Matrix wavefront, Matrix response, Matrix slopes, double doubt) {
    double misfit() {
      return 1 - response.adjointTimes(wavefront).energy() / response.energy() / wavefront.energy();
    }
  }

  static DelayEquations of(List<Sighting> source, int sensors) {
    int coordinates = source.get(0).slopes().columns();
    Matrix normal = Matrix.zeros(2 * sensors + coordinates, 2 * sensors + coordinates + 1, false);
    double[] levels = new double[sensors + 1];
    double usual =
        StatUtils.percentile(source.stream().mapToDouble(Sighting::misfit).toArray(), 50);
    for (Sighting band : source) {
      double weight =
          1
              / (LEAST_MISFIT
                  + band.doubt()
                  + band.misfit() * band.misfit() / (LEAST_MISFIT + usual));
      Matrix ratios =
          Gains.applied(band.response().conjugate(), band.wavefront())
              .times(band.wavefront().adjointTimes(band.response()));
      Matrix rates = Gains.applied(band.response().conjugate(), band.slopes());
      Matrix design = Matrix.zeros(sensors, normal.columns(), false);
      double[] sizes = new double[sensors];
      for (int n = 0; n < sensors; n++) {
        design.set(n, n, 1, 0);
        design.set(n, sensors + n, -band.offset(), 0);
        for (int i = 0; i < coordinates; i++) {
          design.set(n, 2 * sensors + i, rates.im(n, i) / band.response().power(n, 0), 0);
        }
        design.set(n, normal.rows(), Gains.phase(ratios, n), 0);
        double power =
            band.wavefront().power(n, 0)
                / band.wavefront().energy()
                / band.response().power(n, 0)
                * band.response().energy();
        sizes[n] = Math.min(1, 2 * Math.sqrt(power));
        levels[n] += weight * Math.log(power + 1e-12) / 2;
      }
      levels[sensors] += weight;
      Matrix shared = Matrix.vector(sizes).scaled(1 / MathArrays.safeNorm(sizes));
      Matrix weighted = design.withRowsScaled(sizes);
      Matrix own = weighted.minus(shared.times(shared.adjointTimes(weighted)));
      normal.addAdjointProduct(weight, own.columnRange(0, normal.rows()), own);
    }
    Matrix kept = normal.rowRange(0, 2 * sensors);
    if (coordinates > 0) {
      Matrix positions = normal.block(2 * sensors, coordinates, 2 * sensors, coordinates);
      Matrix coupling =
          InverseFactor.of(positions, 1e-9 * positions.norm() + Double.MIN_NORMAL)
              .whiten(normal.rowRange(2 * sensors, coordinates));
      kept.addAdjointProduct(-1, coupling.columnRange(0, 2 * sensors), coupling);
    }
    return new DelayEquations(
        kept.columnRange(0, 2 * sensors), kept.columnRange(normal.rows(), 1), levels);
  }

  DelayEquations plus(DelayEquations other) {
    return new DelayEquations(
        curvature.minus(other.curvature.scaled(-1)),
        slope.minus(other.slope.scaled(-1)),
        MathArrays.ebeAdd(levels, other.levels));
  }

  /** The least change that solves them. */
  double[] step() {
    Eigen eigen = Eigen.of(curvature.scaled(1 / curvature.norm()));
    double least = LEAST_CURVATURE * StatUtils.max(eigen.values());
    double[] inverses =
        Arrays.stream(eigen.values())
            .map(value -> value > least ? 1 / value / curvature.norm() : 0)
            .toArray();
    return eigen
        .rotated()
        .adjointTimes(eigen.rotated().times(slope).withRowsScaled(inverses))
        .rowMajorRe();
  }

  /**
   * How many combinations they do not tell, beyond the phase and the delay that all sensors share.
   */
  long open() {
    double[] values = Eigen.of(curvature.scaled(1 / curvature.norm())).values();
    return Arrays.stream(values)
            .filter(value -> value <= LEAST_CURVATURE * StatUtils.max(values))
            .count()
        - 2;
  }
}
