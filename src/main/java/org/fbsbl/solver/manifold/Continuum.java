package org.fbsbl.solver.manifold;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;

/**
 * A manifold over a domain, and the grid that makes a dictionary of it.
 *
 * @param taps how many neighbouring points form a block. A block's position is that of its first
 *     tap, and the others follow at the grid's step.
 * @param refined whether the adaptive schedule moves blocks off the grid
 */
public record Continuum(Manifold manifold, Grid grid, int taps, boolean refined)
    implements Serializable {
  /** In lobes: how far one Newton step may move a source. */
  public static final double LONGEST_STEP = 0.4;

  private static final int MOST_CLIMBS = 8;

  /** Over the square of a lobe: a hundredth of the curvature, for a direction that has none. */
  private static final double DAMPING = 0.03;

  public Domain domain() {
    return grid.domain();
  }

  /** The grid of the blocks' positions. */
  public Grid blockGrid() {
    return taps == 1 ? grid : grid.withPoints(grid.points() / taps);
  }

  /** Where one of a block's taps lies, before it is wrapped. */
  public double[] tap(double[] position, int tap) {
    double[] shifted = position.clone();
    shifted[0] += tap * grid.steps()[0];
    return shifted;
  }

  /** The columns of the block at a position. */
  public Matrix columns(double[] position) {
    return taps == 1
        ? manifold.response(position)
        : manifold.responses(IntStream.range(0, taps).mapToObj(tap -> tap(position, tap)).toList());
  }

  /**
   * The slopes of those {@code columns}: all taps along the first direction, then along the next.
   */
  public Matrix jacobian(double[] position, Matrix columns) {
    if (taps == 1) {
      return manifold.jacobian(position, columns);
    }
    Matrix slopes = Matrix.zeros(columns.rows(), taps * position.length, true);
    for (int tap = 0; tap < taps; tap++) {
      Matrix own = manifold.jacobian(tap(position, tap), columns.columnRange(tap, 1));
      for (int direction = 0; direction < position.length; direction++) {
        slopes.setBlock(0, direction * taps + tap, own.columnRange(direction, 1));
      }
    }
    return slopes;
  }

  /** A block's position an offset away, such that every tap is in the domain. */
  public double[] move(double[] from, double[] offset) {
    double[] moved = domain().move(from, offset);
    if (taps == 1) {
      return moved;
    }
    double[] span = tap(new double[from.length], taps - 1);
    return domain()
        .move(domain().move(moved, span), Arrays.stream(span).map(part -> -part).toArray());
  }

  /** Along each direction, how far apart two blocks must be to be told apart with ease. */
  public double[] resolution() {
    double[] lobes = manifold.resolution();
    double[] steps = blockGrid().steps();
    double[] widths = domain().widths();
    double[] resolution = new double[lobes.length];
    Arrays.setAll(resolution, i -> Math.max(steps[i], Math.min(lobes[i], widths[i] / 2)));
    return resolution;
  }

  /** An offset's length, in units of a resolution. */
  public static double lobes(double[] offset, double[] resolution) {
    double sum = 0;
    for (int i = 0; i < offset.length; i++) {
      sum += offset[i] / resolution[i] * (offset[i] / resolution[i]);
    }
    return Math.sqrt(sum);
  }

  /**
   * From a position towards the top of the beam ‖aᴴ Y‖² / ‖a‖², by Gauss–Newton steps, up to one
   * that is shorter than so many lobes.
   */
  public double[] climb(double[] start, Matrix y, double lastStep) {
    double[] resolution = resolution();
    double[] damping = Arrays.stream(resolution).map(lobe -> DAMPING / (lobe * lobe)).toArray();
    double[] best = start;
    double height = 0;
    double[] position = start;
    for (int step = 0; step < MOST_CLIMBS; step++) {
      Matrix response = manifold.response(position);
      Matrix beam = y.adjointTimes(response);
      if (!(beam.energy() / response.energy() > height)) {
        break;
      }
      best = position;
      height = beam.energy() / response.energy();
      Matrix slopes = Metric.across(response, manifold.jacobian(position, response));
      Matrix rise = Matrix.ofColumns(slopes.adjointTimes(y.times(beam)), 0, 1, false);
      InverseFactor factor = InverseFactor.of(Metric.tensorAcross(response, slopes), damping);
      double[] offset = factor.times(factor.whiten(rise)).scaled(1 / beam.energy()).rowMajorRe();
      double length = lobes(offset, resolution);
      position = move(position, MathArrays.scale(Math.min(1, LONGEST_STEP / length), offset));
      if (length < lastStep) {
        return position;
      }
    }
    return best;
  }
}
