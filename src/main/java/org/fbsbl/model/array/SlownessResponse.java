package org.fbsbl.model.array;

import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.Phasors;

/**
 * A plane wave at a flat array, over its azimuth and its slowness, as a share of that at which the
 * phases are given.
 */
record SlownessResponse(PlanarResponse slowest) implements Manifold {
  @Override
  public int rows() {
    return slowest.rows();
  }

  @Override
  public Matrix response(double... position) {
    double[] phases = along(position[0], position[1]);
    return Phasors.of(slowest.gains(), n -> phases[n]);
  }

  @Override
  public Matrix jacobian(double[] position, Matrix response) {
    return Matrix.beside(
        rows(),
        List.of(
            Phasors.slope(response, along(position[0] + Math.PI / 2, position[1])),
            Phasors.slope(response, along(position[0], 1))));
  }

  @Override
  public double[] resolution() {
    double lobe = slowest.resolution()[0];
    return new double[] {lobe, lobe};
  }

  private double[] along(double azimuth, double slowness) {
    return MathArrays.ebeAdd(
        MathArrays.scale(slowness * Math.cos(azimuth), slowest.x()),
        MathArrays.scale(slowness * Math.sin(azimuth), slowest.y()));
  }
}
