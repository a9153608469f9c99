package org.fbsbl.linalg;

/** A sum of logarithms, taken as the logarithm of a product, which is far cheaper. */
public final class LogProduct {
  private static final double FAR = 1e100;

  private double product = 1;
  private double log;

  /** For a factor between 1e-200 and 1e200. */
  public void times(double factor) {
    product *= factor;
    if (product > FAR || product < 1 / FAR) {
      log += Math.log(product);
      product = 1;
    }
  }

  public double log() {
    return log + Math.log(product);
  }

  /** Σ ln x, with values beyond 1e±190 taken as that. */
  public static double of(double[] values) {
    LogProduct product = new LogProduct();
    for (double value : values) {
      product.times(Math.max(1e-190, Math.min(1e190, value)));
    }
    return product.log();
  }
}
