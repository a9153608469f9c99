package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/**
 * What is taken to be wrong with one band of a frame. Rows are dealt with by the shape of the
 * noise, and all else by cleaning the samples. Immutable, as long as nobody changes its parts.
 *
 * @param original the band as it came
 * @param filled its samples, with the missing, glitched and clipped ones imputed
 * @param glitches the cells that fit nothing
 * @param offset a constant for each row
 * @param columnScales each column's noise deviation over the typical one; null if they are equal
 */
public record Nuisance(
    Problem original,
    Damage damage,
    RowNoise rows,
    Matrix filled,
    BitSet glitches,
    @Nullable Matrix offset,
    double @Nullable [] columnScales) {
  /** Nothing beyond the damage and what is given of the rows. */
  public static Nuisance none(Problem original, Damage damage, RowNoise rows) {
    return new Nuisance(original, damage, rows, damage.frame(), new BitSet(), null, null)
        .without(damage.absent());
  }

  public Nuisance withRows(RowNoise other) {
    return new Nuisance(original, damage, other, filled, glitches, offset, columnScales);
  }

  /** With some more rows left out. */
  public Nuisance without(BitSet more) {
    BitSet dropped = (BitSet) rows.dropped().clone();
    dropped.or(more);
    return withRows(rows.withDropped(dropped));
  }

  public Nuisance without(int row) {
    BitSet one = new BitSet();
    one.set(row);
    return without(one);
  }

  Nuisance withSamples(Matrix other, BitSet otherGlitches) {
    return new Nuisance(original, damage, rows, other, otherGlitches, offset, columnScales);
  }

  Nuisance withOffset(@Nullable Matrix other) {
    return new Nuisance(original, damage, rows, filled, glitches, other, columnScales);
  }

  Nuisance withColumnScales(double @Nullable [] other) {
    return new Nuisance(original, damage, rows, filled, glitches, offset, other);
  }

  double columnScale(int column) {
    return columnScales == null ? 1 : columnScales[column];
  }

  /** The rows that have samples, and are left out. */
  IntStream blamedRows() {
    return rows.dropped().stream().filter(row -> !damage.absent().get(row));
  }

  /** Whether some samples stand in for the fit, and so must follow it. */
  public boolean imputes() {
    return !damage.clipped().isEmpty()
        || ((!damage.missing().isEmpty() || !glitches.isEmpty()) && !unknownCells().isEmpty());
  }

  /** Missing or glitched, in the rows that are kept. */
  BitSet unknownCells() {
    BitSet cells = new BitSet();
    for (BitSet some : List.of(damage.missing(), glitches)) {
      inKeptRows(some).forEach(cells::set);
    }
    return cells;
  }

  IntStream inKeptRows(BitSet cells) {
    return cells.stream().filter(cell -> !rows.dropped().get(cell % rows.rows()));
  }

  /** Whether the frame is solved just as it came. */
  public boolean changesNothing() {
    return filled == damage.frame()
        && offset == null
        && columnScales == null
        && !imputes()
        && rows.isWhite();
  }

  Matrix cleaned() {
    return cleaned(filled, 0);
  }

  /** One row with none of its samples imputed. */
  Matrix measured(int row) {
    return cleaned(damage.frame().rowRange(row, 1), row);
  }

  private Matrix cleaned(Matrix samples, int firstRow) {
    Matrix cleaned =
        offset == null
            ? samples
            : samples.minus(
                offset.rowRange(firstRow, samples.rows()).times(original.constant().adjoint()));
    return columnScales == null
        ? cleaned
        : cleaned.withColumnsScaled(Arrays.stream(columnScales).map(scale -> 1 / scale).toArray());
  }

  /** The band in the form that has none of these faults. */
  public Problem problem() {
    return changesNothing()
        ? original
        : original.with(cleaned(), original.noise().withShape(rows.shape(), imputed()));
  }

  /** How many of the cleaned samples hold no noise. */
  double imputed() {
    BitSet unknown = unknownCells();
    return unknown.cardinality()
        + inKeptRows(damage.clipped())
            .filter(cell -> !unknown.get(cell))
            .mapToDouble(damage::clippedShare)
            .sum()
        + (offset == null ? 0 : rows.kept().length);
  }
}
