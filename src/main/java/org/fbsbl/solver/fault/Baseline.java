package org.fbsbl.solver.fault;

import java.util.Optional;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.dictionary.Basis;
import org.fbsbl.solver.noise.RowCorrelation;
import org.fbsbl.solver.noise.RowNoise;

/**
 * A constant in each column, which the fit then leaves out. A block that can be that constant keeps
 * it.
 */
public final class Baseline implements Explanation {
  /** A grid of two points to the lobe has a column with at least 81% of any on its manifold. */
  private static final double ALIKE = 0.75;

  /**
   * In log evidence: what it must win by, as it has a single candidate where the blocks have many.
   */
  private static final double HEAD_START = 2;

  @Override
  public Optional<Proposal> propose(Inspection inspection, double bid) {
    Cleaning cleaning = inspection.cleaning;
    RowNoise rows = cleaning.rows();
    if (rows.baseline() && bid > 0) {
      return Optional.empty();
    }
    Residual residual =
        rows.baseline()
            ? inspection.residualUnder(cleaning.withRows(rows.withBaseline(false)))
            : inspection.residual();
    Matrix ones = rows.weighting().whiten(RowNoise.ones(rows.rows()));
    double energy =
        ones.adjointTimes(residual.error).energy() / residual.unfitted(ones) / spread(rows, ones);
    double columns = residual.error.columns();
    double own = residual.level(energy, columns);
    double rest =
        residual.level(residual.error.energy() - energy, (residual.freeRows - 1) * columns);
    double gain =
        residual.freeRows
                * Math.log(residual.level(residual.error, residual.error.columns()) / rest)
            - Math.log(own / rest);
    double value =
        (own > FAR * rest ? residual.rho * columns * gain : 0)
            - Explanation.price(1)
            - (rows.baseline() ? 0 : HEAD_START);
    if (rows.baseline()) {
      return Optional.of(new Proposal(cleaning.withRows(rows.withBaseline(false)), -value));
    }
    return value > bid && !isABlock(inspection.problem)
        ? Optional.of(new Proposal(cleaning.withRows(rows.withBaseline(true)), value))
        : Optional.empty();
  }

  static boolean isHinted(Inspection inspection) {
    Residual residual = inspection.residual();
    Matrix ones =
        inspection
            .cleaning
            .rows()
            .weighting()
            .whiten(RowNoise.ones(inspection.cleaning.rows().rows()));
    return ones.adjointTimes(residual.error).energy() / residual.unfitted(ones)
            > Bidders.HINT * residual.error.energy() / residual.freeRows
        && !isABlock(inspection.problem);
  }

  /** What a correlation makes of the noise's power along a vector. */
  private static double spread(RowNoise rows, Matrix vector) {
    RowCorrelation correlation = rows.correlation();
    return correlation == null
        ? 1
        : Math.max(
            1,
            vector.adjointTimes(correlation.matrix(rows.kept()).times(vector)).re(0, 0)
                / vector.energy());
  }

  private static boolean isABlock(Problem problem) {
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
