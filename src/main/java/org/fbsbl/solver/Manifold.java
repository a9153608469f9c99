package org.fbsbl.solver;

import java.io.Serializable;
import org.fbsbl.linalg.Matrix;

/** A dictionary column as a smooth function of a position t: entry n is gₙ exp(j φₙ(t)). */
public interface Manifold extends Serializable {
  int rows();

  /** The column at a position, as a new matrix. */
  Matrix response(double position);

  /** φₙ′(t). */
  double[] phaseRates(double position);

  /** About the width of a main lobe, from its peak to its first null. */
  double resolution();

  /** The columns at some positions. */
  default Matrix responses(double... positions) {
    Matrix columns = Matrix.zeros(rows(), positions.length, true);
    for (int j = 0; j < positions.length; j++) {
      columns.setBlock(0, j, response(positions[j]));
    }
    return columns;
  }
}
