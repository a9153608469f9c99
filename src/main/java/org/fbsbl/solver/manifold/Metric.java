package org.fbsbl.solver.manifold;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;

/** How fast a manifold's unit column turns, its phase aside. */
public final class Metric {
  /** A uniform line's first null lies this far from its peak, at a speed of 1: 2π / √12. */
  public static final double LOBE = 1.8138;

  /** The speed changes slowly, so a few samples give its mean. */
  private static final int SAMPLES_OF_A_LINE = 32;

  private static final int SAMPLES = 256;

  private Metric() {}

  /** The part of some slopes that a change of the weights cannot stand in for. */
  public static Matrix across(Matrix response, Matrix slopes) {
    Matrix rest = slopes.copy();
    rest.addProduct(
        -1 / (response.energy() + Double.MIN_NORMAL), response, response.adjointTimes(slopes));
    return rest;
  }

  /** G = Re Dᴴ D / ‖a‖², for slopes D across the response a. */
  static Matrix tensorAcross(Matrix response, Matrix slopes) {
    Matrix gram = slopes.gram();
    return Matrix.ofColumns(gram, 0, gram.columns(), false)
        .scaled(1 / (response.energy() + Double.MIN_NORMAL));
  }

  /**
   * Along each direction, the width of the narrowest lobes at some positions. The fastest tenth,
   * such as beside a sensor, does not count.
   */
  public static double[] resolution(Manifold manifold, List<double[]> positions) {
    List<Matrix> tensors = positions.stream().map(position -> tensor(manifold, position)).toList();
    return IntStream.range(0, positions.get(0).length)
        .mapToDouble(
            i ->
                LOBE
                    / Math.sqrt(
                        StatUtils.percentile(
                            tensors.stream().mapToDouble(tensor -> tensor.re(i, i)).toArray(), 90)))
        .toArray();
  }

  /**
   * The sides of a box with the volume that the unit column sweeps over a domain. For one
   * coordinate, that is the length of its curve.
   */
  public static double[] sides(Manifold manifold, Grid grid) {
    double[] widths = grid.domain().widths();
    List<double[]> samples =
        grid.withPoints(widths.length == 1 ? SAMPLES_OF_A_LINE : SAMPLES).positions();
    double[] sides = new double[widths.length];
    for (double[] position : samples) {
      Matrix tensor = tensor(manifold, position);
      // Gaussian elimination: each side counts only with what the earlier ones cannot do.
      for (int i = 0; i < sides.length; i++) {
        double pivot = tensor.re(i, i);
        if (pivot > 0) {
          sides[i] += widths[i] * Math.sqrt(pivot) / samples.size();
          tensor.addProduct(-1 / pivot, tensor.columnRange(i, 1), tensor.rowRange(i, 1));
        }
      }
    }
    return sides;
  }

  private static Matrix tensor(Manifold manifold, double[] position) {
    Matrix response = manifold.response(position);
    return tensorAcross(response, across(response, manifold.jacobian(position, response)));
  }
}
