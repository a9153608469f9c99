package org.fbsbl.model.doa;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;

/**
 * The Gauss–Newton equations for the gains g that minimize ‖Y − diag(g) A S‖² over some frames,
 * with each frame's amplitudes S eliminated, and its angles too if they are unknown. White noise
 * adds the same to that misfit whatever g is, so it causes no bias. The unknowns are the real parts
 * of a change in g, and then its imaginary parts.
 *
 * @param information each gain's inverse variance, if all else were known
 * @param misfit each row's residual energy
 * @param freedom each row's share of the degrees of freedom in the residual
 */
record GainEquations(
    Matrix curvature, Matrix slope, double[] information, double[] misfit, double[] freedom)
    implements Serializable {
  /** No snapshot counts for more than 30 dB, lest one that fits by luck outweigh the rest. */
  private static final double LEAST_MISFIT = 1e-3;

  /**
   * The frames do not tell a combination of gains whose curvature is below this share of a single
   * gain's. Noise in the fitted angles and amplitudes alone gives it about as much.
   */
  private static final double LEAST_CURVATURE = 1e-3;

  /** Far from the solution, damping holds back the weak combinations but not the firm ones. */
  private static final double MOST_DAMPING = 0.1;

  /**
   * A change of the gains.
   *
   * @param open how many real combinations it leaves alone, as the frames do not tell them
   */
  record Change(Matrix gains, int open) {}

  static GainEquations of(SourceFit unweighted, boolean anglesKnown) {
    SourceFit fit = unweighted.withColumnsScaled(inverseDeviations(unweighted));
    Matrix field = fit.wavefield();
    int rows = field.rows();
    Matrix projector = fit.outside(Matrix.identity(rows, true));
    Matrix curvature = realFormOfProduct(projector, field.adjoint().gram().conjugate());
    Matrix slope = SourceFit.stacked(List.of(rowProducts(field, fit.residual())));
    double[] information = diagonal(curvature, rows);
    if (!anglesKnown) {
      List<Matrix> tangents = fit.tangents();
      Matrix stacked = SourceFit.stacked(tangents);
      InverseFactor angles = SourceFit.factor(stacked);
      Matrix coupling =
          angles.whiten(
              SourceFit.stacked(tangents.stream().map(t -> rowProducts(field, t)).toList())
                  .adjoint());
      Matrix pull = stacked.adjointTimes(SourceFit.stacked(List.of(fit.residual())));
      curvature.addAdjointProduct(-1, coupling, coupling);
      slope.addAdjointProduct(-1, coupling, angles.whiten(pull));
    }
    if (!Double.isFinite(curvature.norm() + slope.norm())) {
      throw new IllegalArgumentException("its fit is not finite");
    }
    return new GainEquations(
        curvature,
        slope,
        information,
        fit.residual().rowEnergies(),
        MathArrays.scale(field.columns(), diagonal(projector, rows)));
  }

  GainEquations plus(GainEquations other) {
    return new GainEquations(
        curvature.minus(other.curvature.scaled(-1)),
        slope.minus(other.slope.scaled(-1)),
        MathArrays.ebeAdd(information, other.information),
        MathArrays.ebeAdd(misfit, other.misfit),
        MathArrays.ebeAdd(freedom, other.freedom));
  }

  /** Levenberg and Marquardt's step from the gains, of about unit size, that gave the equations. */
  Change solve() {
    int rows = information.length;
    double[] units =
        IntStream.range(0, 2 * rows)
            .mapToDouble(i -> information[i % rows] > 0 ? 1 / Math.sqrt(information[i % rows]) : 0)
            .toArray();
    Eigen eigen = Eigen.of(curvature.withRowsScaled(units).adjoint().withRowsScaled(units));
    Matrix pull = eigen.rotated().times(slope.withRowsScaled(units));
    double damping = Math.min(MOST_DAMPING, pull.energy() / StatUtils.sum(information));
    double[] inverses =
        Arrays.stream(eigen.values())
            .map(value -> value > LEAST_CURVATURE ? 1 / (value + damping) : 0)
            .toArray();
    Matrix step = eigen.rotated().adjointTimes(pull.withRowsScaled(inverses)).withRowsScaled(units);
    return new Change(
        Matrix.ofRowMajor(
            rows, step.rowRange(0, rows).rowMajorRe(), step.rowRange(rows, rows).rowMajorRe()),
        (int) Arrays.stream(inverses).filter(inverse -> inverse == 0).count());
  }

  /**
   * A snapshot's noise is judged by its own misfit and by its frame's usual one. A glitch, or a
   * frame whose angles are wrong, then has next to no weight.
   */
  private static double[] inverseDeviations(SourceFit fit) {
    double[] misfits = fit.residual().columnEnergies();
    double[] signals = fit.wavefield().columnEnergies();
    double usual =
        StatUtils.percentile(misfits, 50) + LEAST_MISFIT * StatUtils.percentile(signals, 50);
    int freedom = fit.residual().rows() - fit.sources();
    return Arrays.stream(misfits)
        .map(misfit -> misfit + usual > 0 ? Math.sqrt(2 * freedom / (misfit + usual)) : 0)
        .toArray();
  }

  /** The entrywise product of two matrices, as the real matrix that acts on stacked parts. */
  private static Matrix realFormOfProduct(Matrix a, Matrix b) {
    int size = a.rows();
    Matrix real = Matrix.zeros(2 * size, 2 * size, false);
    for (int n = 0; n < size; n++) {
      for (int m = 0; m < size; m++) {
        double re = a.re(m, n) * b.re(m, n) - a.im(m, n) * b.im(m, n);
        double im = a.re(m, n) * b.im(m, n) + a.im(m, n) * b.re(m, n);
        real.set(m, n, re, 0);
        real.set(size + m, size + n, re, 0);
        real.set(size + m, n, im, 0);
        real.set(m, size + n, -im, 0);
      }
    }
    return real;
  }

  /** The inner product of each row of a with the same row of b. */
  private static Matrix rowProducts(Matrix a, Matrix b) {
    Matrix products = Matrix.zeros(a.rows(), 1, true);
    for (int j = 0; j < a.columns(); j++) {
      for (int i = 0; i < a.rows(); i++) {
        products.add(
            i,
            0,
            a.re(i, j) * b.re(i, j) + a.im(i, j) * b.im(i, j),
            a.re(i, j) * b.im(i, j) - a.im(i, j) * b.re(i, j));
      }
    }
    return products;
  }

  private static double[] diagonal(Matrix matrix, int size) {
    return IntStream.range(0, size).mapToDouble(i -> matrix.re(i, i)).toArray();
  }
}
