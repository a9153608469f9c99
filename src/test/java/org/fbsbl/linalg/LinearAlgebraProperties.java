package org.fbsbl.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fbsbl.testing.Matrices.gaussian;
import static org.fbsbl.testing.Matrices.plus;
import static org.fbsbl.testing.Matrices.relativeError;
import static org.fbsbl.testing.Matrices.slowInverse;
import static org.fbsbl.testing.Matrices.slowProduct;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fbsbl.testing.Matrices;

class LinearAlgebraProperties {
  @Property(seed = "1")
  void productsMatchTheDefinition(
      @ForAll long seed, @ForAll boolean complexA, @ForAll boolean complexB) {
    Random random = new Random(seed);
    Matrix a = gaussian(random, 1 + random.nextInt(30), 1 + random.nextInt(30), complexA);
    Matrix b = gaussian(random, a.columns(), 1 + random.nextInt(9), complexB);
    Matrix expected = slowProduct(a, b);

    assertThat(relativeError(a.times(b), expected)).isLessThan(1e-13);
    assertThat(relativeError(a.adjoint().adjointTimes(b), expected)).isLessThan(1e-13);
    assertThat(relativeError(Blas.adjointTimes(a.adjoint(), b), expected)).isLessThan(1e-13);
  }

  @Property(seed = "6", tries = 10)
  void largeSymmetricAndTriangularProductsMatchTheDefinition(
      @ForAll Random random, @ForAll boolean complex) {
    Matrix a = gaussian(random, 90, 50 + random.nextInt(20), complex);
    Matrix b = gaussian(random, a.columns, 50, true);
    Matrix gram = slowProduct(a.adjoint(), a);

    assertThat(relativeError(Blas.gram(a), gram)).isLessThan(1e-13);
    assertThat(relativeError(slowProduct(gram, Matrices.solve(InverseFactor.of(gram, 0), b)), b))
        .isLessThan(1e-10);
  }

  @Property(seed = "2")
  void plainKernelsMatchTheDefinition(@ForAll long seed) {
    Random random = new Random(seed);
    Matrix a = gaussian(random, 1 + random.nextInt(30), 1 + random.nextInt(30), false);
    Matrix b = gaussian(random, a.columns, 3, false);
    Matrix sum = Matrix.zeros(a.rows, 3, false);
    Kernels plain = new PlainKernels();

    plain.addProduct(a.stride, 3, a.columns, 3, panel(a), panel(b), panel(sum));
    plain.addTransposedProduct(a.rows, 3, b.stride, -2, panel(a.adjoint()), panel(b), panel(sum));

    assertThat(relativeError(sum, slowProduct(a, b))).isLessThan(1e-13);
  }

  @Property(seed = "3")
  void eigenvectorsRebuildTheMatrix(@ForAll long seed, @ForAll boolean complex) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(25);
    Matrix root = gaussian(random, 1 + random.nextInt(30), size, complex);
    Matrix a = root.adjointTimes(root);

    Eigen eigen = Eigen.of(a);

    Matrix values = Matrix.zeros(size, size, false);
    IntStream.range(0, size).forEach(i -> values.set(i, i, eigen.values()[i], 0));
    Matrix axes = eigen.rotated();
    assertThat(relativeError(axes.adjointTimes(values.times(axes)), a)).isLessThan(1e-13);
    assertThat(relativeError(axes.adjointTimes(axes), Matrix.identity(size, false)))
        .isLessThan(1e-13);
  }

  @Property(seed = "4")
  void aFactorUpdatedByBlocksInvertsTheReorderedMatrix(@ForAll long seed, @ForAll boolean complex) {
    Random random = new Random(seed);
    Matrix before = gaussian(random, 30, random.nextInt(20), complex);
    Matrix moved = gaussian(random, 30, 1 + random.nextInt(6), complex);
    Matrix after = gaussian(random, 30, random.nextInt(20), complex);
    Matrix all = Matrix.beside(30, List.of(before, moved, after));
    Matrix rest = Matrix.beside(30, List.of(before, after));

    InverseFactor without =
        InverseFactor.of(all.adjointTimes(all), 0.5).without(before.columns, moved.columns);
    Matrix z = without.whiten(rest.adjointTimes(moved));
    InverseFactor again =
        without.bordered(
            z, InverseFactor.of(moved.adjointTimes(moved).minus(z.adjointTimes(z)), 0.5));

    Matrix reordered = Matrix.beside(30, List.of(rest, moved));
    Matrix identity = Matrix.identity(all.columns, false);
    Matrix a = plus(reordered.adjointTimes(reordered), identity.scaled(0.5));
    assertThat(relativeError(Matrices.solve(again, identity), slowInverse(a))).isLessThan(1e-11);
    assertThat(again.logDeterminant())
        .isCloseTo(Arrays.stream(Eigen.of(a).values()).map(Math::log).sum(), within(1e-10));
  }

  @Property(seed = "5")
  void theNormSurvivesAnyScale(@ForAll @IntRange(min = -300, max = 300) int exponent) {
    double scale = Math.pow(10, exponent);
    assertThat(Matrix.vector(3 * scale, -4 * scale).norm() / scale).isCloseTo(5, within(1e-14));
  }

  private static Kernels.Panel panel(Matrix matrix) {
    return new Kernels.Panel(matrix.re, 0, matrix.stride);
  }
}
