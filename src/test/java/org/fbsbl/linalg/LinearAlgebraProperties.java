package org.fbsbl.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fbsbl.testing.Matrices.gaussian;
import static org.fbsbl.testing.Matrices.plus;
import static org.fbsbl.testing.Matrices.relativeError;
import static org.fbsbl.testing.Matrices.slowInverse;
import static org.fbsbl.testing.Matrices.slowProduct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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
    assertThat(relativeError(a.gram(), slowProduct(a.adjoint(), a))).isLessThan(1e-13);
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

  @Property(seed = "21")
  void phasorsAreThoseOfTheSineAndCosine(@ForAll long seed) {
    Random random = new Random(seed);
    double reach = Math.pow(10, random.nextDouble(-3, 6));
    double[] phases = random.doubles(1 + random.nextInt(30), -reach, reach).toArray();
    Matrix gains = gaussian(random, phases.length, 1, true);
    Matrix plain = Matrix.ofRowMajor(phases.length, phases, new double[phases.length]);
    new PlainKernels().phasors(plain.re, plain.im);
    new PlainKernels().multiply(gains.re, gains.im, plain.re, plain.im, 0);

    Matrix fast = Gains.applied(gains, Gains.phasors(phases));

    assertThat(relativeError(fast, plain)).isLessThan(4 * Math.ulp(1 + reach));
    assertThat(plain.re(0, 0))
        .isEqualTo(gains.re(0, 0) * Math.cos(phases[0]) - gains.im(0, 0) * Math.sin(phases[0]));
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

  @Property(seed = "7", tries = 30)
  void aFactorOfAnySizeInvertsItsMatrix(@ForAll long seed, @ForAll boolean complex) {
    Random random = new Random(seed);
    Matrix root = gaussian(random, 1 + random.nextInt(150), 1 + random.nextInt(150), complex);
    Matrix gram = slowProduct(root.adjoint(), root);
    Matrix a = plus(gram, Matrix.identity(gram.rows, false).scaled(0.5));
    Matrix inverse = InverseFactor.of(gram, 0.5).inverseBlock(0, gram.rows);

    assertThat(relativeError(slowProduct(a, inverse), Matrix.identity(gram.rows, false)))
        .isLessThan(1e-11);
  }

  @Property(seed = "8", tries = 200)
  void thePeriodogramMatchesItsSums(
      @ForAll long seed, @ForAll boolean powerOfTwo, @ForAll boolean complex) {
    Random random = new Random(seed);
    int points = powerOfTwo ? 1 << random.nextInt(9) : 1 + random.nextInt(100);
    int[] bins = random.ints(1 + random.nextInt(40), 0, points).toArray();
    Matrix gains = gaussian(random, bins.length, 1, true);
    Matrix y = gaussian(random, bins.length, 1 + random.nextInt(10), complex);
    Matrix adjoint = Matrix.zeros(points, bins.length, true);
    for (int n = 0; n < bins.length; n++) {
      for (int m = 0; m < points; m++) {
        double phase =
            Math.atan2(gains.im(n, 0), gains.re(n, 0)) + 2 * Math.PI * bins[n] * m / points;
        double size = Math.sqrt(gains.power(n, 0));
        adjoint.set(m, n, size * Math.cos(phase), -size * Math.sin(phase));
      }
    }
    Matrix sums = slowProduct(adjoint, y);
    double[] expected = IntStream.range(0, points).mapToDouble(m -> sums.rowEnergy(m, 1)).toArray();

    Periodogram periodogram = new Periodogram(gains, bins, points);
    double[] each =
        IntStream.range(0, points * y.columns())
            .mapToDouble(i -> sums.power(i % points, i / points))
            .toArray();
    // Three columns or more go through a power of two in floats.
    double precision = y.columns() >= 3 && Integer.bitCount(points) == 1 ? 1e-6 : 1e-12;

    assertThat(relativeError(Matrix.vector(periodogram.energies(y)), Matrix.vector(expected)))
        .isLessThan(precision);
    assertThat(relativeError(Matrix.vector(periodogram.energiesOfEach(y)), Matrix.vector(each)))
        .isLessThan(precision);
  }

  @Property(seed = "9")
  void aLogProductIsTheSumOfLogarithms(@ForAll long seed) {
    double[] logs = new Random(seed).doubles(200, -400, 400).toArray();
    LogProduct product = new LogProduct();
    Arrays.stream(logs).map(Math::exp).forEach(product::times);

    assertThat(product.log()).isCloseTo(Arrays.stream(logs).sum(), within(1e-9));
  }

  @Property(seed = "5")
  void theNormSurvivesAnyScale(@ForAll @IntRange(min = -300, max = 300) int exponent) {
    double scale = Math.pow(10, exponent);
    assertThat(Matrix.vector(3 * scale, -4 * scale).norm() / scale).isCloseTo(5, within(1e-14));
  }

  private static Kernels.Panel panel(Matrix matrix) {
    return new Kernels.Panel(matrix.re, 0, 1, matrix.stride);
  }

  @Property(seed = "10", tries = 50)
  void aMemoGivesTheGramMatrixHoweverThePartsChange(@ForAll long seed, @ForAll boolean complex) {
    Random random = new Random(seed);
    int rows = 1 + random.nextInt(30);
    GramMemo memo = new GramMemo();
    List<Matrix> parts = new ArrayList<>();
    for (int step = 0; step < 12; step++) {
      parts.removeIf(part -> random.nextInt(5) == 0);
      parts.add(gaussian(random, rows, 1 + random.nextInt(3), complex && random.nextInt(4) > 0));
      if (random.nextInt(4) == 0) {
        parts.add(parts.get(0));
      }
      Collections.shuffle(parts, random);
      Matrix whole = Matrix.beside(rows, parts);

      assertThat(relativeError(memo.of(parts), slowProduct(whole.adjoint(), whole)))
          .isLessThan(1e-13);
    }
  }

  @Property(seed = "11", tries = 100)
  void aRampMatchesItsSines(@ForAll long seed) {
    Random random = new Random(seed);
    int rows = 1 + random.nextInt(1 << random.nextInt(13));
    double first = random.nextDouble(-10, 10);
    double step = random.nextDouble(-4, 4);
    Matrix sines = Matrix.zeros(rows, 1, true);
    for (int n = 0; n < rows; n++) {
      sines.set(n, 0, Math.cos(first + n * step), Math.sin(first + n * step));
    }
    Matrix ramp = Gains.ramp(rows, first, step);

    assertThat(relativeError(ramp, sines)).isLessThan(1e-15 * (rows + 10));
    // This sums the padding too.
    assertThat(ramp.energy()).isCloseTo(rows, within(1e-8));
  }

  @Property(seed = "12", tries = 100)
  void theLagOneSumMatchesItsTerms(@ForAll long seed, @ForAll boolean complex) {
    Random random = new Random(seed);
    Matrix a = gaussian(random, 1 + random.nextInt(20), 1 + random.nextInt(3), complex);
    double sum = 0;
    for (int j = 0; j < a.columns; j++) {
      for (int i = 1; i < a.rows; i++) {
        sum += a.re(i - 1, j) * a.re(i, j) + a.im(i - 1, j) * a.im(i, j);
      }
    }

    assertThat(Entries.lagOne(a)).isCloseTo(sum, within(1e-12));
  }

  @Property(seed = "14", tries = 100)
  void beamsInFloatsMatchTheirSumsAtAnyScale(
      @ForAll long seed, @ForAll @IntRange(min = -60, max = 60) int exponent) {
    Random random = new Random(seed);
    Matrix phi =
        gaussian(random, 1 + random.nextInt(30), 1 + random.nextInt(70), true)
            .scaled(Math.pow(10, -exponent));
    Matrix y =
        gaussian(random, phi.rows(), 1 + random.nextInt(12), random.nextBoolean())
            .scaled(Math.pow(10, 2 * exponent));

    assertThat(
            relativeError(
                Matrix.vector(new StoredOperator(phi).beams(y)),
                Matrix.vector(slowProduct(phi.adjoint(), y).rowEnergies())))
        .isLessThan(1e-6);
  }
}
