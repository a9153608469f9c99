package org.fbsbl.solver.core;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.ToeplitzInverse;
import org.fbsbl.solver.manifold.PartialFourier;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.solver.noise.NoiseShape;
import org.fbsbl.solver.noise.WeightedRows;

/**
 * The posterior through C = I + Ψ diag(1/α) Ψᴴ for the columns of a {@link PartialFourier}, where C
 * is a part of a Toeplitz matrix and every product with Ψ is a transform.
 */
public final class ToeplitzPosterior implements Posterior {
  /**
   * Operations for each tooth and right-hand side of Levinson's way, over those for each N³ of the
   * direct one.
   */
  private static final double TRANSFORM_COST = 300;

  private final Support support;
  private final double[] ridges;
  private final PartialFourier comb;
  private final int[] teeth;
  private final double[] scales;
  private final double[] seen; // ψᴴ C⁻¹ ψ, by member
  private final Matrix residual;
  private final Matrix weights;
  private final double misfit;
  private final double complexity;

  /** C⁻¹ Y, eᴴ C⁻¹ e for every column e of the comb, and ln det C. */
  private record Solved(Matrix residual, double[] forms, double logDeterminant) {}

  /** The members must lie on the grid. */
  public ToeplitzPosterior(Support support, double[] ridges) {
    this.support = support;
    this.ridges = ridges;
    Problem problem = support.problem();
    comb = problem.design().comb().orElseThrow();
    WeightedRows rows = problem.noise().shape() instanceof WeightedRows weighted ? weighted : null;
    teeth =
        rows == null
            ? comb.teeth()
            : Arrays.stream(rows.kept()).map(row -> comb.teeth()[row]).toArray();
    scales = rows == null ? Phasors.unitGains(teeth.length).rowMajorRe() : rows.weights();
    double unit = 1.0 / comb.teeth().length;
    double[] variances = new double[comb.turns().rows()];
    for (int member = 0; member < ridges.length; member++) {
      variances[support.atom(member).block()] = unit / ridges[member];
    }
    Matrix lags = comb.transform().times(Matrix.vector(variances));
    Matrix y = problem.lanes().get(0).data();
    Solved solved =
        recursiveCost(problem) < Math.pow(teeth.length, 3)
            ? byLevinson(lags, y)
            : directly(lags, y);
    residual = solved.residual();
    Matrix matched = comb.transform().adjointTimes(onComb(residual.withRowsScaled(scales)));
    seen = new double[ridges.length];
    weights = Matrix.zeros(ridges.length, y.columns(), true);
    for (int member = 0; member < ridges.length; member++) {
      int m = support.atom(member).block();
      seen[member] =
          Math.max(Double.MIN_NORMAL, Math.min(ridges[member], unit * solved.forms()[m]));
      double re = comb.turns().re(m, 0) * Math.sqrt(unit) / ridges[member];
      double im = comb.turns().im(m, 0) * Math.sqrt(unit) / ridges[member];
      for (int j = 0; j < y.columns(); j++) {
        weights.set(
            member,
            j,
            re * matched.re(m, j) - im * matched.im(m, j),
            re * matched.im(m, j) + im * matched.re(m, j));
      }
    }
    Matrix products = y.adjointTimes(residual);
    misfit = IntStream.range(0, y.columns()).mapToDouble(j -> products.re(j, j)).sum();
    complexity = problem.snapshots() * solved.logDeterminant();
  }

  /** Whether a problem's covariance has that form. */
  public static boolean suits(Problem problem) {
    NoiseShape shape = problem.noise().shape();
    return problem.snapshotCovariance() == null
        && (shape.isWhite() || shape instanceof WeightedRows)
        && problem.design().comb().isPresent();
  }

  /** Whether it is also cheaper than a factor of the members' own Gram matrix. */
  public static boolean pays(Support members) {
    Problem problem = members.problem();
    if (!suits(problem)) {
      return false;
    }
    double own =
        Math.pow(members.count(), 2)
            * (members.count() + (problem.noise().shape().isWhite() ? 0 : problem.rows()));
    return Math.min(recursiveCost(problem), Math.pow(problem.rows(), 3)) < own;
  }

  /** Infinite if the rows have weights. */
  private static double recursiveCost(Problem problem) {
    int length = problem.design().comb().orElseThrow().length();
    return problem.noise().shape() instanceof WeightedRows weighted
            && Arrays.stream(weighted.weights()).anyMatch(weight -> weight != 1)
        ? Double.POSITIVE_INFINITY
        : length
            * (3.0 * length
                + TRANSFORM_COST
                    * (length - problem.rows() + problem.lanes().get(0).data().columns() + 1));
  }

  private Solved directly(Matrix lags, Matrix y) {
    int size = teeth.length;
    double[] re = lags.rowMajorRe();
    double[] im = lags.rowMajorIm();
    Matrix signal = Matrix.zeros(size, size, true);
    for (int j = 0; j < size; j++) {
      for (int i = 0; i < size; i++) {
        int lag = teeth[i] - teeth[j];
        signal.set(
            i,
            j,
            scales[i] * scales[j] * re[Math.abs(lag)],
            scales[i] * scales[j] * (lag < 0 ? -im[-lag] : im[lag]));
      }
    }
    InverseFactor factor = InverseFactor.of(signal, 1);
    Matrix inverse = factor.upperInverse();
    Arrays.fill(re, 0);
    Arrays.fill(im, 0);
    for (int j = 0; j < size; j++) {
      for (int i = 0; i <= j; i++) {
        int lag = teeth[i] - teeth[j];
        double weight = (i == j ? 1 : 2) * scales[i] * scales[j];
        re[Math.abs(lag)] += weight * inverse.re(i, j);
        im[Math.abs(lag)] += (lag < 0 ? -weight : weight) * inverse.im(i, j);
      }
    }
    return new Solved(
        factor.times(factor.whiten(y)),
        comb.transform().adjointTimes(Matrix.ofRowMajor(re.length, re, im)).rowMajorRe(),
        factor.logDeterminant());
  }

  /**
   * With U = T⁻¹ at the gaps' columns, and S that at their rows too, C⁻¹ = T⁻¹ − U S⁻¹ Uᴴ and det C
   * = det T det S.
   */
  private Solved byLevinson(Matrix lags, Matrix y) {
    lags.set(0, 0, lags.re(0, 0) + 1, 0);
    ToeplitzInverse whole = new ToeplitzInverse(lags, 1);
    Matrix data = onComb(y);
    Matrix solved = whole.times(data);
    double[] forms = whole.quadraticForms(comb.transform());
    double logDeterminant = whole.logDeterminant();
    BitSet gaps = new BitSet();
    gaps.set(0, comb.length());
    Arrays.stream(teeth).forEach(gaps::clear);
    if (!gaps.isEmpty()) {
      WeightedRows atGaps = choosing(gaps.stream().toArray());
      Matrix columns = whole.times(atGaps.adjointTimes(Matrix.identity(gaps.cardinality(), false)));
      InverseFactor factor = InverseFactor.of(atGaps.whiten(columns), Double.MIN_NORMAL);
      Matrix root = factor.whiten(columns.adjoint()).adjoint();
      solved.addProduct(-1, root, root.adjointTimes(data));
      forms = MathArrays.ebeSubtract(forms, comb.transform().adjointTimes(root).rowEnergies());
      logDeterminant += factor.logDeterminant();
    }
    return new Solved(choosing(teeth).whiten(solved), forms, logDeterminant);
  }

  private Matrix onComb(Matrix rows) {
    return choosing(teeth).adjointTimes(rows);
  }

  private WeightedRows choosing(int[] some) {
    return new WeightedRows(comb.length(), some, Phasors.unitGains(some.length).rowMajorRe());
  }

  @Override
  public Support support() {
    return support;
  }

  @Override
  public double misfit() {
    return misfit;
  }

  @Override
  public double complexity() {
    return complexity;
  }

  @Override
  public double ridge(int member) {
    return ridges[member];
  }

  @Override
  public Matrix weights(int lane) {
    return weights;
  }

  @Override
  public Matrix covariance(int lane, int member) {
    return Matrix.vector(variances(lane, member));
  }

  @Override
  public double[] variances(int lane, int member) {
    return new double[] {(1 - seen[member] / ridges[member]) / ridges[member]};
  }

  @Override
  public Matrix residual(int lane) {
    return residual;
  }

  @Override
  public double determined(int member) {
    return support.problem().snapshots() * seen[member] / ridges[member];
  }
}
