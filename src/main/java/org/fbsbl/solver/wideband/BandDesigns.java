package org.fbsbl.solver.wideband;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Surroundings;
import org.fbsbl.solver.manifold.Wideband;
import org.fbsbl.solver.noise.RowCorrelation;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/**
 * All that is derived from a {@link Wideband} once for every frame, each part on first use. Safe to
 * share between threads.
 */
public final class BandDesigns implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * Of the noise in a room. Less leaves elevations too high in simulated rooms, and more pulls weak
   * talkers to the horizon.
   */
  private static final double DIFFUSE_SHARE = 0.35;

  /** A response is even if no sensor's share of it varies by more than this ratio. */
  private static final double EVEN = 3;

  private static final int SAMPLES = 16;

  private final Wideband array;
  private final int[] bySharpness;
  private final boolean even;
  private transient @Nullable Map<Integer, Design> designs;
  private transient @Nullable Map<Integer, Steering> steerings;

  public BandDesigns(Wideband array) {
    this.array = array;
    bySharpness =
        IntStream.range(0, count())
            .boxed()
            .sorted(Comparator.comparingDouble(band -> -array.bands().get(band).resolution()[0]))
            .mapToInt(band -> band)
            .toArray();
    Matrix samples = sharpest().manifold().responses(array.grid().withPoints(SAMPLES).positions());
    Matrix unit =
        samples.withColumnsScaled(
            Arrays.stream(samples.columnEnergies()).map(energy -> 1 / Math.sqrt(energy)).toArray());
    even =
        IntStream.range(0, unit.rows())
            .mapToObj(n -> unit.rowRange(n, 1).columnEnergies())
            .allMatch(powers -> StatUtils.max(powers) < EVEN * StatUtils.min(powers));
  }

  public Wideband array() {
    return array;
  }

  public int count() {
    return array.bands().size();
  }

  Continuum continuum(int band) {
    return new Continuum(array.bands().get(band), array.grid(), 1, true);
  }

  Continuum sharpest() {
    return continuum(bySharpness[count() - 1]);
  }

  /**
   * The band whose lobes are those of all bands together. Evenly spread frequencies have their RMS
   * at 0.58 of the top.
   */
  public Design typical() {
    return design(bySharpness[(int) (0.58 * count())]);
  }

  /**
   * Whether every sensor hears every direction about alike, so that its power alone tells of a
   * fault.
   */
  boolean isEven() {
    return even;
  }

  Design design(int band) {
    return designs()
        .computeIfAbsent(
            band,
            key ->
                Design.of(
                    continuum(band),
                    new Surroundings(
                        null, array.diffuse().isEmpty() ? null : array.diffuse().get(band))));
  }

  /** The rows' noise, of which a diffuse field makes up a share. */
  RowNoise withField(RowNoise rows, int band, double share) {
    return share == 0 || array.diffuse().isEmpty() || rows.correlation() != null
        ? rows
        : rows.withCorrelation(RowCorrelation.Dense.mixing(array.diffuse().get(band), share));
  }

  /** In a room. That of a sound array is kept. */
  Steering steering(int band, RowNoise rows) {
    return rows.shape().isWhite()
        ? steerings().computeIfAbsent(band, key -> steer(band, rows))
        : steer(band, rows);
  }

  private Steering steer(int band, RowNoise rows) {
    return Steering.of(
        withField(rows, band, DIFFUSE_SHARE).shape(),
        array.bands().get(band).responses(array.grid().positions()));
  }

  private synchronized Map<Integer, Design> designs() {
    designs = designs == null ? new ConcurrentHashMap<>() : designs;
    return designs;
  }

  private synchronized Map<Integer, Steering> steerings() {
    steerings = steerings == null ? new ConcurrentHashMap<>() : steerings;
    return steerings;
  }
}
