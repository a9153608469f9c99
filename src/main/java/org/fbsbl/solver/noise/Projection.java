package org.fbsbl.solver.noise;

import org.fbsbl.linalg.Matrix;

/** Leaves one direction out, by the reflection that turns it into the first row. */
public final class Projection implements NoiseShape {
  private final Matrix mirror;

  public Projection(Matrix direction) {
    Matrix normal = direction.scaled(1 / direction.norm());
    double size = Math.sqrt(normal.power(0, 0));
    normal.add(
        0, 0, size == 0 ? 1 : normal.re(0, 0) / size, size == 0 ? 0 : normal.im(0, 0) / size);
    mirror = normal.scaled(1 / normal.norm());
  }

  @Override
  public Matrix whiten(Matrix columns) {
    return reflect(columns).rowRange(1, columns.rows() - 1);
  }

  @Override
  public Matrix adjointTimes(Matrix whitened) {
    Matrix columns = Matrix.zeros(mirror.rows(), whitened.columns(), whitened.isComplex());
    columns.setBlock(1, 0, whitened);
    return reflect(columns);
  }

  @Override
  public boolean isComplex() {
    return mirror.isComplex();
  }

  private Matrix reflect(Matrix columns) {
    Matrix reflected =
        Matrix.ofColumns(columns, 0, columns.columns(), columns.isComplex() || isComplex());
    reflected.addProduct(-2, mirror, mirror.adjointTimes(columns));
    return reflected;
  }
}
