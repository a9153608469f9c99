package org.fbsbl.solver.manifold;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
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
  /** The speed along a manifold changes slowly, so a few samples give its length. */
  private static final int LENGTH_SAMPLES = 32;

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

  /** The length of the curve that a unit column traces over the domain, its phase aside. */
  public double length() {
    Grid samples = grid.withPoints(LENGTH_SAMPLES);
    double length = 0;
    for (int i = 0; i < samples.points(); i++) {
      Matrix column = manifold.response(samples.position(i));
      Matrix tangent = manifold.jacobian(samples.position(i), column);
      double energy = column.energy();
      double speed =
          tangent.energy() / energy - column.adjointTimes(tangent).energy() / energy / energy;
      length += samples.steps()[0] * Math.sqrt(Math.max(0, speed));
    }
    return length;
  }
}
