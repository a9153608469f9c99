package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.KroneckerOperator;
import org.fbsbl.linalg.LogProduct;
import org.fbsbl.linalg.Matrix;

/**
 * What shows in a frame's samples before anything is fitted. A cell is numbered row + N × column.
 *
 * @param frame with zeros in the missing cells
 * @param missing the cells without a sample, those of silent columns among them
 * @param absent the rows without a sample, or with nothing but zeros
 * @param clipped the cells with a part at the {@code lowest} or {@code highest} value that the
 *     converter can give
 */
public record Damage(
    Matrix frame,
    BitSet missing,
    BitSet absent,
    BitSet silentColumns,
    BitSet clipped,
    double lowest,
    double highest) {
  /** So many parts must share an extreme value for it to be a converter's limit. */
  private static final int FEWEST_AT_LIMIT = 3;

  /** With more at the limit than this, the signal itself is made of those values. */
  private static final double MOST_AT_LIMIT = 0.85;

  /** 15 dB below the typical row. */
  private static final double QUIET = 0.03;

  /** 7 dB: an unused subcarrier still holds the noise. */
  private static final double QUIET_SUBCARRIER = 0.2;

  private static final double CHANCE = 0.01;

  /** Takes the samples as they are. */
  public static Damage unseen(Matrix frame, BitSet missing) {
    return new Damage(
        frame,
        missing,
        emptyRows(frame, missing),
        new BitSet(),
        new BitSet(),
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY);
  }

  /** For columns that are not samples, in which only rows of zeros show. */
  public static Damage ofRows(Matrix frame) {
    Damage damage = unseen(frame, new BitSet());
    double[] energies = frame.rowEnergies();
    if (Arrays.stream(energies).filter(energy -> energy > 0).count() > 1) {
      IntStream.range(0, energies.length)
          .filter(row -> energies[row] == 0)
          .forEach(damage.absent::set);
    }
    return damage;
  }

  public static Damage seen(Matrix frame, BitSet missing) {
    int rows = frame.rows();
    Entries.Range range = Entries.range(frame);
    BitSet absent = emptyRows(frame, missing);
    BitSet silentColumns = new BitSet();
    BitSet gone = (BitSet) missing.clone();
    if (range.zeros() > 0) {
      int parts = frame.isComplex() ? 2 : 1;
      double zeroChance =
          Math.min(
              1,
              Entries.finest(frame)
                  * Math.sqrt((double) parts * rows * frame.columns())
                  / frame.norm());
      Matrix unit = frame.scaled(1 / frame.norm());
      absent.or(zeros(unit.rowEnergies(), Math.pow(zeroChance, parts * (double) frame.columns())));
      silentColumns = zeros(unit.columnEnergies(), Math.pow(zeroChance, parts * (double) rows));
      silentColumns.stream().forEach(column -> gone.set(column * rows, (column + 1) * rows));
    }
    double most = MOST_AT_LIMIT * rows * frame.columns() * (frame.isComplex() ? 2 : 1);
    boolean limited = range.atLowest() + range.atHighest() < most;
    double lowest =
        limited && range.atLowest() >= FEWEST_AT_LIMIT && range.lowest() < 0
            ? range.lowest()
            : Double.NEGATIVE_INFINITY;
    double highest =
        limited && range.atHighest() >= FEWEST_AT_LIMIT && range.highest() > 0
            ? range.highest()
            : Double.POSITIVE_INFINITY;
    return new Damage(
        frame, gone, absent, silentColumns, cellsAt(frame, lowest, highest), lowest, highest);
  }

  /**
   * The rows far below the others, if there are more than fading gives. On a manifold every row has
   * the signal, so these are best left out until a fit says otherwise.
   */
  public BitSet quietRows(int snapshots) {
    double[] energies = frame.rowEnergies();
    double shape = snapshots * (frame.isComplex() ? 1 : 0.5);
    BitSet quiet = rowsBelow(QUIET, energies, shape);
    quiet.or(rowsBelow(QUIET_SUBCARRIER, energies, shape));
    quiet.or(guardBands(energies));
    return 3 * quiet.cardinality() <= energies.length ? quiet : new BitSet();
  }

  /** Quiet rows at both ends, which fading seldom gives. */
  private static BitSet guardBands(double[] energies) {
    double bar = QUIET_SUBCARRIER * StatUtils.mean(energies);
    BitSet quiet = new BitSet();
    IntStream.range(0, energies.length).filter(row -> energies[row] < bar).forEach(quiet::set);
    int first = quiet.nextClearBit(0);
    int last = quiet.previousClearBit(energies.length - 1);
    quiet.clear(first, Math.max(first, last + 1));
    return first > 0 && last < energies.length - 1 && quiet.cardinality() > 2
        ? quiet
        : new BitSet();
  }

  private static BitSet rowsBelow(double share, double[] energies, double shape) {
    BitSet quiet = new BitSet();
    if (StatUtils.min(energies) >= share * StatUtils.sum(energies) / energies.length) {
      return quiet;
    }
    double bar = share * StatUtils.percentile(energies, 50);
    IntStream.range(0, energies.length).filter(row -> energies[row] < bar).forEach(quiet::set);
    return 3 * quiet.cardinality() <= energies.length
            && exceedsChance(
                quiet, energies.length * RegularizedGamma.P.value(shape, shape * share))
        ? quiet
        : new BitSet();
  }

  private static boolean exceedsChance(BitSet lines, double expected) {
    return !lines.isEmpty() && RegularizedGamma.P.value(lines.cardinality(), expected) < CHANCE;
  }

  /** A clipped part was at least as large as it shows, and any other is what it shows. */
  double restore(double sample, double predicted) {
    return sample == highest
        ? Math.max(sample, predicted)
        : sample == lowest ? Math.min(sample, predicted) : sample;
  }

  /**
   * Whether the envelope is too steady for Gaussian noise, with no limiter to make it so. The ln of
   * that noise's mean power over its geometric mean is γ ± 0.8/√n.
   */
  public boolean hasSteadyEnvelope() {
    int samples = frame.rows() * frame.columns();
    double[] powers = KroneckerOperator.reshaped(frame, samples).rowEnergies();
    double spread = Math.log(StatUtils.mean(powers)) - LogProduct.of(powers) / samples;
    return clipped.isEmpty()
        && spread > CHANCE
        && spread < Gamma.GAMMA - Math.max(Gamma.GAMMA / 2, 2.3 * 0.8 / Math.sqrt(samples));
  }

  /** The share of a cell's parts that are at a limit. */
  double clippedShare(int cell) {
    int i = cell % frame.rows();
    int j = cell / frame.rows();
    return DoubleStream.of(frame.re(i, j), frame.im(i, j))
            .filter(part -> part == lowest || part == highest)
            .count()
        / (frame.isComplex() ? 2.0 : 1);
  }

  private static BitSet emptyRows(Matrix frame, BitSet missing) {
    BitSet rows = new BitSet();
    int[] counts = new int[frame.rows()];
    for (int cell = missing.nextSetBit(0); cell >= 0; cell = missing.nextSetBit(cell + 1)) {
      rows.set(cell % counts.length, ++counts[cell % counts.length] == frame.columns());
    }
    return rows;
  }

  /**
   * The lines of zeros, if they are a minority, and more than a coarse converter gives by chance.
   */
  private static BitSet zeros(double[] energies, double chanceOfOne) {
    BitSet zeros = new BitSet();
    IntStream.range(0, energies.length).filter(line -> energies[line] == 0).forEach(zeros::set);
    return 2 * zeros.cardinality() <= energies.length
            && exceedsChance(zeros, energies.length * chanceOfOne)
        ? zeros
        : new BitSet();
  }

  private static BitSet cellsAt(Matrix frame, double lowest, double highest) {
    BitSet cells = new BitSet();
    for (int j = 0;
        j < frame.columns() && (Double.isFinite(lowest) || Double.isFinite(highest));
        j++) {
      for (int i = 0; i < frame.rows(); i++) {
        cells.set(
            i + j * frame.rows(),
            Math.min(frame.re(i, j), frame.im(i, j)) == lowest
                || Math.max(frame.re(i, j), frame.im(i, j)) == highest);
      }
    }
    return cells;
  }
}
