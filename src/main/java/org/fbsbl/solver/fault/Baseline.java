package org.fbsbl.solver.fault;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.dictionary.Basis;
import org.fbsbl.solver.noise.NoiseShape;
import org.fbsbl.solver.noise.RowNoise;

/**
 * A constant in each column, which the fit then leaves out. A block that can be that constant keeps
 * it.
 */
record Baseline() implements Fault {
  /** A grid of two points to the lobe has a column with at least 81% of any on its manifold. */
  private static final double ALIKE = 0.75;

  @Override
  public Stream<UnaryOperator<Nuisance>> propose(List<Residual> bands) {
    Residual residual = bands.get(0);
    RowNoise rows = residual.nuisance.rows();
    double columns = residual.problem.snapshots();
    boolean present =
        rows.baseline()
            ? energy(residual) > FAR * columns
            : mayPay(ratio(residual), residual.rho * columns) && !isABlock(residual.problem);
    return present == rows.baseline()
        ? Stream.empty()
        : Stream.of(band -> band.withRows(rows.withBaseline(present)));
  }

  @Override
  public double logLikelihood(Residual band) {
    int columns = band.problem.snapshots();
    return band.nuisance.rows().baseline()
        ? band.logLikelihood(Fault.cost(energy(band), columns, FAR), columns)
        : 0;
  }

  @Override
  public double penalty(List<Nuisance> bands) {
    return bands.get(0).rows().baseline() ? Fault.penalty(1) : 0;
  }

  /** The residual's power along the constant, over that beside it. */
  static double ratio(Residual residual) {
    Matrix ones =
        residual.nuisance.rows().weighting().whiten(RowNoise.ones(residual.nuisance.rows().rows()));
    double energy = ones.adjointTimes(residual.error()).energy() / residual.unfitted(ones);
    double columns = residual.problem.snapshots();
    return energy
        / columns
        / residual.level(residual.error().energy() - energy, (residual.freeRows() - 1) * columns);
  }

  /** A level r times the noise gains shape × (r − 1 − ln r). */
  private static boolean mayPay(double ratio, double shape) {
    return ratio > FAR && shape * (ratio - 1 - Math.log(ratio)) > Fault.penalty(1) - SLIGHT;
  }

  /** Of what was left out, in units of the noise. */
  private static double energy(Residual band) {
    NoiseShape shape = band.nuisance.rows().withBaseline(false).shape();
    Matrix ones = shape.whiten(RowNoise.ones(band.nuisance.rows().rows()));
    return ones.adjointTimes(
                shape
                    .whiten(band.nuisance.cleaned().minus(band.fit()))
                    .scaled(1 / band.deviation()))
            .energy()
        / ones.energy();
  }

  static boolean isABlock(Problem problem) {
    Basis basis = problem.design().everywhere().orElse(problem.design()).basis();
    double[] beams = basis.operator().beams(RowNoise.ones(basis.rows()));
    return IntStream.range(0, basis.blocks())
        .anyMatch(
            block ->
                IntStream.range(basis.start(block), basis.start(block + 1))
                        .filter(column -> basis.power(column) > 0)
                        .mapToDouble(column -> beams[column] / basis.power(column))
                        .sum()
                    > ALIKE * basis.rows());
  }
}
