package org.fbsbl.solver.fault;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.noise.NoiseShape;
import org.fbsbl.solver.noise.RowCorrelation;
import org.fbsbl.solver.noise.RowNoise;
import org.fbsbl.testing.Matrices;

class FaultAlgebraProperties {
  @Property(seed = "1", tries = 50)
  void deletingRowsGivesTheFitWithoutThem(@ForAll Random random, @ForAll boolean complex) {
    Matrix a = Matrices.gaussian(random, 10, 3, complex);
    Matrix y = Matrices.gaussian(random, 10, 2, complex);
    Matrix basis = InverseFactor.of(a.gram(), 0).whiten(a.adjoint()).adjoint();
    Deletions fit = new Deletions(y.minus(basis.times(basis.adjointTimes(y))), basis);

    fit.delete(9);
    fit.delete(8);

    Matrix kept = a.rowRange(0, 8);
    Matrix expected =
        y.minus(
            a.times(Matrices.slowInverse(kept.gram())).times(kept.adjointTimes(y.rowRange(0, 8))));
    assertThat(Matrices.relativeError(fit.error(), expected)).isLessThan(1e-9);
  }

  /**
   * Wᴴ W must be the inverse of the covariance, with dropped rows and the baseline as vast
   * variances.
   */
  @Property(seed = "2", tries = 50)
  void aShapeInvertsItsCovariance(
      @ForAll Random random, @ForAll boolean dense, @ForAll boolean baseline) {
    int rows = 7;
    double[] variances = random.doubles(rows, 0.3, 3).toArray();
    RowCorrelation neighbours = new RowCorrelation.Neighbours(1.6 * random.nextDouble() - 0.8);
    Matrix correlation = neighbours.matrix(IntStream.range(0, rows).toArray());
    BitSet dropped = new BitSet();
    dropped.set(random.nextInt(rows));
    NoiseShape shape =
        new RowNoise(
                rows,
                dropped,
                variances,
                dense ? new RowCorrelation.Dense(correlation) : neighbours,
                baseline)
            .shape();
    double[] deviations = Arrays.stream(variances).map(Math::sqrt).toArray();
    Matrix covariance = correlation.withRowsScaled(deviations).withColumnsScaled(deviations);
    covariance.add(dropped.nextSetBit(0), dropped.nextSetBit(0), 1e7, 0);
    covariance.addProduct(baseline ? 1e7 : 0, RowNoise.ones(rows), RowNoise.ones(rows).adjoint());

    Matrix precision = shape.adjointTimes(shape.whiten(Matrix.identity(rows, false)));

    assertThat(Matrices.relativeError(precision, Matrices.slowInverse(covariance)))
        .isLessThan(1e-5);
  }
}
