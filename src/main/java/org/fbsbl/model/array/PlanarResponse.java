package org.fbsbl.model.array;

import java.util.Arrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.Phasors;

/** Entry n is gₙ exp(j (xₙ cos θ + yₙ sin θ)), with x and y in radians of phase. */
record PlanarResponse(double[] x, double[] y, Matrix gains) implements Manifold {
  @Override
  public int rows() {
    return x.length;
  }

  @Override
  public Matrix response(double... angle) {
    double cos = Math.cos(angle[0]);
    double sin = Math.sin(angle[0]);
    return Phasors.of(gains, n -> x[n] * cos + y[n] * sin);
  }

  @Override
  public Matrix jacobian(double[] angle, Matrix response) {
    double cos = Math.cos(angle[0]);
    double sin = Math.sin(angle[0]);
    double[] rates = new double[rows()];
    Arrays.setAll(rates, n -> y[n] * cos - x[n] * sin);
    return Phasors.slope(response, rates);
  }

  @Override
  public double[] resolution() {
    double centreX = Arrays.stream(x).sum() / rows();
    double centreY = Arrays.stream(y).sum() / rows();
    double radius = 0;
    for (int n = 0; n < rows(); n++) {
      radius = Math.max(radius, Math.hypot(x[n] - centreX, y[n] - centreY));
    }
    return new double[] {Math.PI / radius};
  }
}
