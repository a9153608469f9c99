package org.fbsbl.solver.manifold;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.Operator;
import org.fbsbl.linalg.StoredOperator;

/** A dictionary column as a smooth function of a position. */
public interface Manifold extends Serializable {
  int rows();

  /** The column at a position, as a new matrix. */
  Matrix response(double... position);

  /**
   * The slope of that {@code response} along each direction of the domain, side by side in a new
   * matrix. The weights take up what only turns or scales the whole column, so a slope may lack the
   * turn, and must lack the scaling.
   */
  Matrix jacobian(double[] position, Matrix response);

  /** Along each direction, about the width of a main lobe, from its peak to its first null. */
  double[] resolution();

  /** The columns at some positions. */
  default Matrix responses(List<double[]> positions) {
    Matrix columns = Matrix.zeros(rows(), positions.size(), true);
    for (int j = 0; j < positions.size(); j++) {
      columns.setBlock(0, j, response(positions.get(j)));
    }
    return columns;
  }

  /** The same for positions of one coordinate each. */
  default Matrix responses(double... coordinates) {
    return responses(Arrays.stream(coordinates).mapToObj(t -> new double[] {t}).toList());
  }

  /** The columns at a grid's points as a comb, if they are one. */
  default Optional<PartialFourier> comb(Grid grid) {
    return Optional.empty();
  }

  /** The columns at a grid's points. */
  default Operator over(Grid grid) {
    return new StoredOperator(responses(grid.positions()));
  }
}
