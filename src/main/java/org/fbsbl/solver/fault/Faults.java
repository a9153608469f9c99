package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/**
 * What is taken to be wrong with a frame. Rows are dealt with by the shape of the noise, and all
 * else by cleaning the samples. Immutable, as long as nobody changes its parts.
 *
 * @param filled the frame with the fit in place of missing, glitched and clipped samples
 * @param glitches the cells that fit nothing
 * @param offset a constant for each row
 * @param columnScales each column's noise deviation over the typical one; null if they are equal
 */
public record Faults(
    Damage damage,
    RowNoise rows,
    Matrix filled,
    BitSet glitches,
    @Nullable Matrix offset,
    double @Nullable [] columnScales) {
  public static Faults of(Damage damage, RowNoise rows) {
    return new Faults(
        damage, rows.withDropped(damage.absent()), damage.frame(), new BitSet(), null, null);
  }

  public Faults withRows(RowNoise other) {
    return new Faults(damage, other, filled, glitches, offset, columnScales);
  }

  Faults withSamples(Matrix other, BitSet otherGlitches) {
    return new Faults(damage, rows, other, otherGlitches, offset, columnScales);
  }

  Faults withOffset(Matrix other) {
    return new Faults(damage, rows, filled, glitches, other, columnScales);
  }

  Faults withColumnScales(double @Nullable [] other) {
    return new Faults(damage, rows, filled, glitches, offset, other);
  }

  double columnScale(int column) {
    return columnScales == null ? 1 : columnScales[column];
  }

  /** Whether some samples stand in for the fit, and so must follow it. */
  public boolean fillsIn() {
    return !unknownCells().isEmpty() || !damage.clipped().isEmpty();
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
  public boolean changeNothing() {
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
        : cleaned
            .adjoint()
            .withRowsScaled(Arrays.stream(columnScales).map(scale -> 1 / scale).toArray())
            .adjoint();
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
