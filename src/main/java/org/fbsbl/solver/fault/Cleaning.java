package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/**
 * What is taken to be wrong with a frame, and how it is put right. Rows are dealt with by the shape
 * of the noise, and all else by cleaning the samples. Immutable, as long as nobody changes its
 * parts.
 *
 * @param filled the frame with the fit in place of missing, glitched and clipped samples
 * @param glitches the cells that fit nothing
 * @param offset a constant for each row
 * @param columnScales each column's noise deviation over the typical one; null if they are equal
 */
public record Cleaning(
    Damage damage,
    RowNoise rows,
    Matrix filled,
    BitSet glitches,
    @Nullable Matrix offset,
    double @Nullable [] columnScales) {
  /**
   * Where a search starts: without the rows that are absent, and those that are {@code doubted}.
   */
  public static Cleaning of(Damage damage, RowNoise rows, BitSet doubted) {
    BitSet dropped = (BitSet) doubted.clone();
    dropped.or(damage.absent());
    return new Cleaning(
        damage, rows.withDropped(dropped), damage.frame(), new BitSet(), null, null);
  }

  public Cleaning withRows(RowNoise other) {
    return new Cleaning(damage, other, filled, glitches, offset, columnScales);
  }

  Cleaning withSamples(Matrix other, BitSet otherGlitches) {
    return new Cleaning(damage, rows, other, otherGlitches, offset, columnScales);
  }

  Cleaning withOffset(Matrix other) {
    return new Cleaning(damage, rows, filled, glitches, other, columnScales);
  }

  Cleaning withColumnScales(double @Nullable [] other) {
    return new Cleaning(damage, rows, filled, glitches, offset, other);
  }

  double columnScale(int column) {
    return columnScales == null ? 1 : columnScales[column];
  }

  /** Whether some samples stand in for the fit, and so must follow it. */
  public boolean fillsIn() {
    return !damage.clipped().isEmpty()
        || ((!damage.missing().isEmpty() || !glitches.isEmpty()) && !unknownCells().isEmpty());
  }

  /** Missing or glitched, in the rows that are kept. */
  BitSet unknownCells() {
    BitSet cells = new BitSet();
    for (BitSet some : List.of(damage.missing(), glitches)) {
      some.stream().filter(cell -> !rows.dropped().get(cell % rows.rows())).forEach(cells::set);
    }
    return cells;
  }

  /** Whether the frame is solved just as it came. */
  public boolean changesNothing() {
    return filled == damage.frame()
        && offset == null
        && columnScales == null
        && !fillsIn()
        && rows.shape().isWhite();
  }

  public Matrix cleaned() {
    Matrix cleaned =
        offset == null
            ? filled
            : filled.minus(offset.times(RowNoise.ones(filled.columns()).adjoint()));
    return columnScales == null
        ? cleaned
        : cleaned.withColumnsScaled(Arrays.stream(columnScales).map(scale -> 1 / scale).toArray());
  }

  /** The frame in the form that has none of these faults. */
  public Problem appliedTo(Problem original) {
    return new Problem(
        original.design(), cleaned(), original.noise().withShape(rows.shape(), madeUp()));
  }

  /** How many of the cleaned samples hold no noise. */
  double madeUp() {
    double parts = 0;
    Matrix frame = damage.frame();
    for (int cell = damage.clipped().nextSetBit(0);
        cell >= 0;
        cell = damage.clipped().nextSetBit(cell + 1)) {
      int i = cell % frame.rows();
      int j = cell / frame.rows();
      parts +=
          (filled.re(i, j) == frame.re(i, j) ? 0 : 1) + (filled.im(i, j) == frame.im(i, j) ? 0 : 1);
    }
    return unknownCells().cardinality()
        + parts / (frame.isComplex() ? 2 : 1)
        + (offset == null ? 0 : rows.rows() - rows.dropped().cardinality());
  }
}
