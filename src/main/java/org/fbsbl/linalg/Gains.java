package org.fbsbl.linalg;

/** One gain for each row of a frame, as a column. */
public final class Gains {
  private Gains() {}

  /** In radians. */
  public static double phase(Matrix gains, int row) {
    return Math.atan2(gains.im(row, 0), gains.re(row, 0));
  }

  /** diag(gains) · samples. */
  public static Matrix applied(Matrix gains, Matrix samples) {
    Matrix product =
        Matrix.zeros(samples.rows(), samples.columns(), gains.isComplex() || samples.isComplex());
    for (int j = 0; j < samples.columns(); j++) {
      for (int i = 0; i < samples.rows(); i++) {
        product.set(
            i,
            j,
            gains.re(i, 0) * samples.re(i, j) - gains.im(i, 0) * samples.im(i, j),
            gains.re(i, 0) * samples.im(i, j) + gains.im(i, 0) * samples.re(i, j));
      }
    }
    return product;
  }
}
