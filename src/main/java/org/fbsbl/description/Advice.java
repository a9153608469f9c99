package org.fbsbl.description;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.fbsbl.job.Corrections;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.array.Geometry;

/**
 * A relative in words, and as the lines that make a job that relative.
 *
 * @param keys the job's, as run.json has them
 */
record Advice(JsonNode keys, Corrections corrections, Geometry geometry, Excerpts excerpts) {
  private static final double[] LENGTHS = {1e-3, 1e-2, 0.0254, 0.1, 0.5, 2, 10, 100};
  private static final double[] FREQUENCIES = {1e3, 1e6, 1e9, 1e-6, 1e-9};

  /** Digits that keep a millimetre of a position on the globe, and hide the rounding of doubles. */
  private static final int EXACT = 12;

  static Mistake.Found poorFit(double unexplained) {
    return new Mistake.Found(
        "poor_fit",
        String.format(
            Locale.ROOT,
            "the sensors plainly share a signal, but the sources leave %.0f%% of the power",
            100 * unexplained),
        "No one change of size, order or delay that was tried explains that. Check the positions,"
            + " run fbsbl calibrate, and see docs/wrong-angles.md.");
  }

  boolean hasBand() {
    return keys.path("recording").path("band_hz").isArray();
  }

  Mistake.Found scale(double factor) {
    JsonNode model = keys.path("model");
    String what =
        "the array fits far better at " + number(factor, 3) + " times its size in wavelengths, ";
    if (model.path("spacing_wavelengths").isNumber()) {
      return found(
          "geometry_scale",
          what + "so its spacing is wrong",
          "model.spacing_wavelengths",
          number(factor * model.get("spacing_wavelengths").asDouble(), 4));
    }
    if (ArrayUtils.contains(FREQUENCIES, factor) && model.path("frequency_hz").isNumber()) {
      return found(
          "geometry_scale",
          what + "as if frequency_hz were in another unit",
          "model.frequency_hz",
          number(factor * model.get("frequency_hz").asDouble(), 10));
    }
    JsonNode speeds = model.path("speed_range_m_s");
    if (speeds.isArray() && factor > 1 && factor < 10) {
      return found(
          "geometry_scale",
          what + "so the waves are slower than speed_range_m_s allows, or the positions too small",
          "model.speed_range_m_s",
          "["
              + number(speeds.get(0).asDouble() / factor / 1.5, 2)
              + ", "
              + speeds.get(1).asText().replace("Infinity", ".inf")
              + "]");
    }
    if (ArrayUtils.contains(LENGTHS, factor) || !model.path("speed_m_s").isNumber()) {
      return found(
          "geometry_scale",
          what
              + "as if positions_m "
              + (factor == 0.5 || factor == 2
                  ? "had mixed up a radius and a diameter"
                  : "were in another unit"),
          "model.positions_m",
          positions(IntStream.range(0, sensors()).toArray(), factor));
    }
    return found(
        "geometry_scale",
        what
            + "so the speed is wrong, or else the positions or the frequency"
            + (factor < 1 && factor > 0.3 && !geometry.line()
                ? ", or the sources lie high above it"
                : ""),
        "model.speed_m_s",
        number(
            model.get("speed_m_s").asDouble() / factor,
            ArrayUtils.contains(Relatives.USUAL_SCALES, factor) ? 9 : 3));
  }

  /** {@code order} has each sensor's row. */
  Mistake.Found order(int[] order, Optional<int[]> twin) {
    String what =
        "the array fits far better with its sensors in the order "
            + Arrays.toString(order)
            + ", as if cables had changed places"
            + twin.map(
                    other ->
                        ". The order "
                            + Arrays.toString(other)
                            + " fits as well, with other angles, so check against a known source")
                .orElse("");
    return excerpts.rateHz() > 0
        ? onChannels(what, Arrays.stream(order).map(row -> excerpts.channels()[row]).toArray())
        : new Mistake.Found(
            "channel_order",
            what,
            inMetres()
                + "model.positions_m: "
                + positions(
                    IntStream.range(0, order.length)
                        .map(row -> ArrayUtils.indexOf(order, row))
                        .toArray(),
                    1));
  }

  Mistake.Found channels(int[] channels) {
    return onChannels(
        "the array fits far better on the channels "
            + Arrays.toString(channels)
            + " of the recording",
        channels);
  }

  /**
   * The job lists its corrections by sensor, but they belong to the channels, and move with them.
   */
  private Mistake.Found onChannels(String what, int[] channels) {
    JsonNode model = keys.path("model");
    int[] was =
        Arrays.stream(channels).map(one -> ArrayUtils.indexOf(excerpts.channels(), one)).toArray();
    List<String> lines =
        new ArrayList<>(List.of("recording.channels: " + Arrays.toString(channels)));
    if (IntStream.range(0, sensors()).anyMatch(corrections::swaps)) {
      lines.add(
          "model."
              + Corrections.SWAP
              + ": "
              + Arrays.toString(
                  IntStream.range(0, sensors()).filter(n -> corrections.swaps(was[n])).toArray()));
    }
    if (corrections.delaysS().length > 0) {
      lines.add(
          "model."
              + Corrections.DELAYS
              + ": "
              + list(
                  Arrays.stream(was).mapToDouble(n -> n < 0 ? 0 : corrections.delayS(n)).toArray(),
                  6));
    }
    return new Mistake.Found(
        "channel_order",
        what + (model.hasNonNull("calibration") ? ". Calibrate again once that is cured" : ""),
        String.join("\n", lines));
  }

  Mistake.Found delays(double[] delaysS, boolean narrowband) {
    boolean recorded = excerpts.rateHz() > 0;
    String what =
        IntStream.range(0, sensors())
            .filter(n -> delaysS[n] != 0)
            .mapToObj(
                n ->
                    "channel "
                        + excerpts.channels()[n]
                        + " is "
                        + number(Math.abs(delaysS[n]) * (recorded ? excerpts.rateHz() : 1), 3)
                        + (recorded ? " sample(s) " : " s ")
                        + (delaysS[n] > 0 ? "late" : "early"))
            .collect(Collectors.joining(", "));
    return found(
        "channel_delay",
        what + (narrowband ? "" : "; fbsbl calibrate measures delays more finely"),
        "model." + Corrections.DELAYS,
        list(
            IntStream.range(0, sensors())
                .mapToDouble(n -> corrections.delayS(n) + delaysS[n])
                .toArray(),
            6));
  }

  Mistake.Found swapped(int[] sensors) {
    return found(
        "conjugate",
        "the array fits far better with I and Q exchanged at the sensor(s) "
            + Arrays.toString(sensors),
        "model." + Corrections.SWAP,
        Arrays.toString(
            IntStream.range(0, sensors())
                .filter(n -> corrections.swaps(n) != ArrayUtils.contains(sensors, n))
                .toArray()));
  }

  Mistake.Found band(double fromHz, double toHz) {
    double room = excerpts.spectra().get(1).hz() - excerpts.spectra().get(0).hz();
    double unit = Math.min(1, Math.pow(10, Math.floor(Math.log10(room / 2))));
    String band =
        list(
            new double[] {
              unit * Math.floor((fromHz - room / 2) / unit),
              unit * Math.ceil((toHz + room / 2) / unit)
            },
            EXACT);
    return found(
        "band",
        "most of the directional signal lies at "
            + band
            + " Hz, outside the band of "
            + number(excerpts.bandHz()[0], 7)
            + " to "
            + number(excerpts.bandHz()[1], 7)
            + " Hz",
        "recording.band_hz",
        band);
  }

  private int sensors() {
    return geometry.places().size();
  }

  /** A uniform line has no list to reorder, and so gets one. */
  private String inMetres() {
    return keys.path("model").path("sensors").isNumber()
        ? """
        model.sensors: null
        model.spacing_wavelengths: null
        model.frequency_hz: 1
        model.speed_m_s: 1
        """
        : "";
  }

  private String positions(int[] sensors, double factor) {
    double unit = factor * (Double.isNaN(geometry.wavelengthM()) ? 1 : geometry.wavelengthM());
    int axes = geometry.places().stream().anyMatch(place -> place.getZ() != 0) ? 3 : 2;
    return Arrays.stream(sensors)
        .mapToObj(n -> geometry.places().get(n).scalarMultiply(unit))
        .map(
            place ->
                geometry.line()
                    ? number(place.getX(), EXACT)
                    : list(Arrays.copyOf(place.toArray(), axes), EXACT))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private static Mistake.Found found(String kind, String what, String key, String value) {
    return new Mistake.Found(kind, what, key + ": " + value);
  }

  private static String list(double[] values, int digits) {
    return Arrays.stream(values)
        .mapToObj(value -> number(value, digits))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private static String number(double value, int digits) {
    return BigDecimal.valueOf(Math.abs(value) < 1e-12 ? 0 : value)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }
}
