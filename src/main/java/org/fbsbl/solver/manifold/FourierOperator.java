package org.fbsbl.solver.manifold;

import java.util.Optional;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.Operator;
import org.fbsbl.linalg.Periodogram;
import org.fbsbl.linalg.StoredOperator;
import org.jspecify.annotations.Nullable;

/**
 * A manifold's columns on a grid where they are those of a DFT, up to a phase for each. A search
 * off the grid needs only their beams, which the FFT gives; anything else stores them.
 */
final class FourierOperator implements Operator {
  private static final long serialVersionUID = 1;

  private final Manifold manifold;
  private final Grid grid;
  private final int[] bins;
  private final double factor;
  private transient volatile @Nullable Periodogram periodogram;
  private transient @Nullable Operator stored;

  /** {@code bins} holds each row's bin, and every column is scaled by {@code factor}. */
  FourierOperator(Manifold manifold, Grid grid, int[] bins, double factor) {
    this.manifold = manifold;
    this.grid = grid;
    this.bins = bins;
    this.factor = factor;
  }

  @Override
  public int rows() {
    return bins.length;
  }

  @Override
  public int columns() {
    return grid.points();
  }

  @Override
  public boolean isComplex() {
    return true;
  }

  @Override
  public Matrix columnRange(int first, int count) {
    Matrix columns =
        manifold.responses(IntStream.range(first, first + count).mapToObj(grid::position).toList());
    columns.scale(factor);
    return columns;
  }

  @Override
  public Matrix adjointTimes(Matrix y) {
    return stored().adjointTimes(y);
  }

  @Override
  public double[] beams(Matrix y) {
    return periodogram().energies(y);
  }

  @Override
  public double[] beamsOfEach(Matrix y) {
    return periodogram().energiesOfEach(y);
  }

  @Override
  public Matrix matrix() {
    return stored().matrix();
  }

  @Override
  public Optional<Operator> normalized() {
    return Optional.of(new FourierOperator(manifold, grid, bins, factor / columnNorm(0)));
  }

  private synchronized Operator stored() {
    if (stored == null) {
      stored = new StoredOperator(columnRange(0, columns()));
    }
    return stored;
  }

  private Periodogram periodogram() {
    Periodogram transform = periodogram;
    if (transform == null) {
      transform = new Periodogram(columnRange(0, 1), bins, grid.points());
      periodogram = transform;
    }
    return transform;
  }
}
