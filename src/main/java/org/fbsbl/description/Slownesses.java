package org.fbsbl.description;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.model.array.Coordinates;

/**
 * The vectors that a plane wave may have at an array, in units of the largest.
 *
 * @param axes 1 for a line, 2 for a plane, 3 for a body
 * @param shortest 1 for a circle or a sphere, 0 for all that lies within
 */
record Slownesses(int axes, double shortest) {
  private static final int MOST_POINTS = 3000;

  /** cos 52°. A flat array that is searched in its own plane looks this much smaller from above. */
  private static final double FROM_ABOVE = 0.62;

  static Slownesses of(Coordinates coordinates) {
    return switch (coordinates.sky()) {
      case LINE -> new Slownesses(1, 0);
      case HORIZON -> new Slownesses(2, coordinates.hasSpeed() ? 0 : 1);
      case ABOVE, BELOW -> new Slownesses(2, 0);
      case SPHERE -> new Slownesses(3, 1);
    };
  }

  int dimensions() {
    return shortest == 1 ? axes - 1 : axes;
  }

  /** With sources that lie above the plane that the job searches. */
  Slownesses lenient() {
    return axes == 2 ? new Slownesses(2, Math.min(shortest, FROM_ABOVE)) : this;
  }

  /** The step of {@link #grid} for an aperture in wavelengths. */
  double step(double aperture) {
    double area = axes == 1 ? 2 : axes == 3 ? 4 * Math.PI : shortest == 1 ? 2 * Math.PI : Math.PI;
    return Math.max(
        Math.min(0.3, 0.25 / aperture), Math.pow(area / MOST_POINTS, 1.0 / dimensions()));
  }

  /** Even, on a line or a circle; else along Fibonacci's spiral. */
  List<double[]> grid(double step) {
    int count =
        (int)
            Math.ceil(
                axes == 1
                    ? 2 / step
                    : dimensions() == 1
                        ? 2 * Math.PI / step
                        : (axes == 3 ? 4 : 1) * Math.PI / step / step);
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              double share = (i + 0.5) / count;
              double angle =
                  dimensions() == 1 ? 2 * Math.PI * share : i * Math.PI * (3 - Math.sqrt(5));
              double height = axes == 3 ? 2 * share - 1 : 0;
              double radius =
                  axes == 3
                      ? Math.sqrt(1 - height * height)
                      : shortest == 1
                          ? 1
                          : Math.sqrt(shortest * shortest + share * (1 - shortest * shortest));
              return axes == 1
                  ? new double[] {2 * share - 1, 0, 0}
                  : new double[] {radius * Math.cos(angle), radius * Math.sin(angle), height};
            })
        .toList();
  }

  double[] moved(double[] from, int axis, double step) {
    double[] moved = from.clone();
    moved[axis] += step;
    double length = MathArrays.safeNorm(moved) + Double.MIN_NORMAL;
    return MathArrays.scale(Math.max(shortest, Math.min(1, length)) / length, moved);
  }
}
