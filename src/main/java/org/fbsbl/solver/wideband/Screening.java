package org.fbsbl.solver.wideband;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.LogProduct;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.solver.selection.Selection;

/** What the samples of a wideband frame give away before any source is known. */
final class Screening {
  /** A glitch has so many times the power of its own row, and of all other rows near that time. */
  private static final double GLITCH = 30;

  // A sensor's power over the median sensor's.
  private static final double DEAD = 0.1;
  private static final double NOISY = 5;

  /** Sensors are this coherent in a diffuse field, or more, in the bands that tell their signs. */
  private static final double IN_STEP = 0.8;

  /** Leaving a sensor out must leave so many, or nothing tells which one is wrong. */
  static final int FEWEST_SENSORS = 3;

  private final BandDesigns designs;
  private final int sensors;
  private final List<Band> bands = new ArrayList<>();
  private final BitSet dropped = new BitSet();
  private final Set<Finding> glitches =
      new TreeSet<>(Comparator.comparing(Finding::kind).thenComparing(Finding::index));

  /** frame is (bands · sensors) × snapshots, and missing numbers its cells by columns. */
  Screening(BandDesigns designs, Matrix frame, BitSet missing, boolean seeksFaults) {
    this.designs = designs;
    sensors = designs.array().sensors();
    int[] gaps = new int[sensors];
    missing.stream().forEach(cell -> gaps[cell % sensors]++);
    IntStream.range(0, sensors)
        .filter(n -> 2L * gaps[n] > (long) designs.count() * frame.columns())
        .forEach(dropped::set);
    if (sensors - dropped.cardinality() < 2) {
      throw new IllegalArgumentException("fewer than two sensors have most of their samples");
    }
    for (int band = 0; band < designs.count(); band++) {
      Matrix y =
          Matrix.ofColumns(frame.rowRange(band * sensors, sensors), 0, frame.columns(), true);
      BitSet spoilt = seeksFaults ? glitched(y) : new BitSet();
      for (int j = 0; j < y.columns() && !missing.isEmpty(); j++) {
        BitSet absent =
            missing.get(j * frame.rows() + band * sensors, j * frame.rows() + (band + 1) * sensors);
        absent.andNot(dropped);
        spoilt.set(j, spoilt.get(j) || !absent.isEmpty());
      }
      add(band, y, spoilt);
    }
    if (seeksFaults && designs.isEven() && !bands.isEmpty()) {
      dropOddSensors();
    }
    bands.removeIf(
        band ->
            IntStream.range(0, sensors)
                .allMatch(n -> dropped.get(n) || band.y().rowEnergy(n, 1) == 0));
  }

  /** Those that hold something. */
  List<Band> bands() {
    return bands;
  }

  BitSet dropped() {
    return dropped;
  }

  Set<Finding> glitches() {
    return glitches;
  }

  /** Snapshots of zeros tell nothing of the noise, and go too. */
  private void add(int band, Matrix y, BitSet spoilt) {
    double[] energies = y.columnEnergies();
    int[] kept =
        IntStream.range(0, y.columns()).filter(j -> !spoilt.get(j) && energies[j] > 0).toArray();
    if (kept.length > 0) {
      bands.add(
          new Band(
              band,
              kept.length == y.columns()
                  ? y
                  : Matrix.beside(
                      sensors, Arrays.stream(kept).mapToObj(j -> y.columnRange(j, 1)).toList()),
              kept,
              null));
    }
  }

  private BitSet glitched(Matrix y) {
    BitSet spoilt = new BitSet();
    double[] energies = y.columnEnergies();
    for (int n = 0; n < sensors; n++) {
      double usual = Double.NaN;
      for (int j = 0; j < y.columns(); j++) {
        if (y.power(n, j) * (sensors - 1 + GLITCH) <= GLITCH * energies[j]) {
          continue;
        }
        double others = 0;
        for (int near = Math.max(0, j - 1); near < Math.min(y.columns(), j + 2); near++) {
          others = Math.max(others, energies[near] - y.power(n, near));
        }
        if (y.power(n, j) * (sensors - 1) > GLITCH * others) {
          usual = Double.isNaN(usual) ? Math.exp(meanLogPower(y, n) + Gamma.GAMMA) : usual;
          if (y.power(n, j) > GLITCH * usual
              && (designs.isEven() || y.power(n, j) > GLITCH * GLITCH * others)) {
            spoilt.set(j);
            glitches.add(Finding.of(Finding.Kind.GLITCHED_ROW, n, y.power(n, j) / usual));
            glitches.add(Finding.of(Finding.Kind.GLITCHED_COLUMN, j, y.power(n, j) / usual));
          }
        }
      }
    }
    return spoilt;
  }

  private void dropOddSensors() {
    double[] levels = new double[sensors];
    double[] signs = new double[sensors];
    List<Band> some = Band.some(bands, Selection.FEW_BANDS);
    for (Band band : some) {
      double[] expected =
          designs
              .array()
              .bands()
              .get(band.index())
              .response(designs.array().grid().position(0))
              .rowEnergies();
      Arrays.setAll(
          levels,
          n -> levels[n] + (meanLogPower(band.y(), n) - Math.log(expected[n])) / some.size());
      addSigns(band, signs);
    }
    double typical =
        StatUtils.percentile(
            IntStream.range(0, sensors)
                .filter(n -> !dropped.get(n))
                .mapToDouble(n -> levels[n])
                .toArray(),
            50);
    // Few samples scatter: the logarithm of each has a deviation of 1.3.
    double chance = 4 * 1.3 / Math.sqrt(some.stream().mapToInt(band -> band.y().columns()).sum());
    for (int n = 0; n < sensors && sensors - dropped.cardinality() > FEWEST_SENSORS; n++) {
      double level = levels[n] - typical;
      if (level < Math.log(DEAD) - chance
          || level > Math.log(NOISY) + chance
          || signs[n] < -sensors / 2.0) {
        dropped.set(n);
      }
    }
  }

  /**
   * Where the wavelength is long, sensors agree whatever the sources are, unless one is inverted.
   */
  private void addSigns(Band band, double[] signs) {
    if (designs.array().diffuse().isEmpty() || band.y().columns() < 2 * sensors) {
      return;
    }
    Matrix expected = designs.array().diffuse().get(band.index());
    Matrix seen = band.y().adjoint().gram();
    for (int n = 0; n < sensors; n++) {
      for (int m = 0; m < sensors; m++) {
        if (m != n
            && expected.re(n, m) > IN_STEP * Math.sqrt(expected.re(n, n) * expected.re(m, m))) {
          signs[n] += seen.re(n, m) / Math.sqrt(seen.re(n, n) * seen.re(m, m) + Double.MIN_NORMAL);
        }
      }
    }
  }

  /** Zeros are dropouts, and say nothing of the level. */
  private static double meanLogPower(Matrix y, int row) {
    double[] powers =
        Arrays.stream(y.rowRange(row, 1).columnEnergies()).filter(power -> power > 0).toArray();
    return powers.length == 0 ? Math.log(Double.MIN_NORMAL) : LogProduct.of(powers) / powers.length;
  }
}
