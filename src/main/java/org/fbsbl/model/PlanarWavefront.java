package org.fbsbl.model;

import java.util.Arrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Manifold;

/** Entry n is gₙ exp(j (xₙ cos θ + yₙ sin θ)), with x and y in radians of phase. */
record PlanarWavefront(double[] x, double[] y, Matrix gains) implements Manifold {
  @Override
  public int rows() {
    return x.length;
  }

  @Override
  public Matrix response(double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    return Phasors.of(gains, n -> x[n] * cos + y[n] * sin);
  }

  @Override
  public double[] phaseRates(double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    double[] rates = new double[rows()];
    Arrays.setAll(rates, n -> y[n] * cos - x[n] * sin);
    return rates;
  }

  @Override
  public double resolution() {
    double centreX = Arrays.stream(x).sum() / rows();
    double centreY = Arrays.stream(y).sum() / rows();
    double radius = 0;
    for (int n = 0; n < rows(); n++) {
      radius = Math.max(radius, Math.hypot(x[n] - centreX, y[n] - centreY));
    }
    return Math.PI / radius;
  }
}
