package org.fbsbl.solver.manifold;

import java.util.Arrays;
import java.util.List;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.KroneckerOperator;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.Operator;

/**
 * The response of a whole frame, down its rows times across its columns, with the columns stacked
 * into one.
 *
 * @param down takes the first coordinate of a position
 * @param across takes the others
 */
public record Kronecker(Manifold down, Manifold across) implements Manifold {
  @Override
  public int rows() {
    return down.rows() * across.rows();
  }

  @Override
  public Matrix response(double... position) {
    return KroneckerOperator.stacked(down.response(position[0]), across.response(tail(position)));
  }

  /** The frame that some positions make, unstacked. Their amplitudes are a column. */
  public Matrix sum(List<double[]> positions, Matrix amplitudes) {
    Matrix columns = across.responses(positions.stream().map(Kronecker::tail).toList());
    return down.responses(positions.stream().mapToDouble(position -> position[0]).toArray())
        .times(Gains.applied(amplitudes, columns.adjoint().conjugate()));
  }

  @Override
  public Matrix jacobian(double[] position, Matrix response) {
    Matrix fast = down.response(position[0]);
    Matrix slow = across.response(tail(position));
    return Matrix.beside(
        rows(),
        List.of(
            KroneckerOperator.stacked(down.jacobian(position, fast), slow),
            KroneckerOperator.stacked(fast, across.jacobian(tail(position), slow))));
  }

  @Override
  public double[] resolution() {
    return ProductDomain.join(down.resolution(), across.resolution());
  }

  @Override
  public Operator over(Grid grid) {
    return grid instanceof ProductGrid pairs
        ? new KroneckerOperator(down.over(pairs.first()), across.over(pairs.second()).matrix())
        : Manifold.super.over(grid);
  }

  private static double[] tail(double[] position) {
    return Arrays.copyOfRange(position, 1, position.length);
  }
}
