package org.fbsbl.testing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Scene;
import org.fbsbl.model.linear.GaussianScene;

/** Least squares on the true support, by the textbook. */
public final class Oracle {
  private Oracle() {}

  public static double nmse(GaussianScene scene, Scene.Draw draw) {
    int size = scene.blockSize();
    int[] support = draw.frame().truth().support();
    Matrix phi = scene.phi();
    Matrix columns =
        Matrix.beside(
            phi.rows(),
            Arrays.stream(support).mapToObj(block -> phi.columnRange(block * size, size)).toList());
    Matrix fit =
        Matrices.solve(
            InverseFactor.of(columns.adjointTimes(columns), 0),
            columns.adjointTimes(draw.frame().y().withRows(phi.rows())));
    Matrix x = Matrix.zeros(phi.columns(), fit.columns(), phi.isComplex());
    for (int i = 0; i < support.length; i++) {
      x.setBlock(support[i] * size, 0, fit.rowRange(i * size, size));
    }
    return Math.pow(Matrices.relativeError(x, draw.amplitudes()), 2);
  }

  public static double nmseDb(GaussianScene scene, int frames) {
    return 10
        * Math.log10(
            IntStream.range(0, frames)
                .mapToDouble(i -> nmse(scene, scene.draw(1, i)))
                .average()
                .orElseThrow());
  }
}
