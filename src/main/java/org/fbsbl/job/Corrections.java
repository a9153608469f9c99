package org.fbsbl.job;

import java.io.Serializable;
import java.util.Arrays;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Model;
import org.fbsbl.model.RecordingNeeds;

/**
 * What a job undoes in the samples before any model sees them.
 *
 * @param swapped the rows whose I and Q are exchanged; −1 stands for all
 * @param delaysS how late each sensor is; empty if none is
 * @param recorded whether the samples come from recordings, whose reader undoes both
 */
public record Corrections(int[] swapped, double[] delaysS, boolean recorded)
    implements Serializable {
  public static final String SWAP = "swap_iq";
  public static final String DELAYS = "sensor_delays_s";

  static final Corrections NONE = new Corrections(new int[0], new double[0], false);

  static Corrections read(
      Section keys, DataFiles files, Model model, RecordingNeeds.Medium medium) {
    int rows = model.rows().orElse(Integer.MAX_VALUE);
    int[] swapped =
        keys.optional(
                SWAP,
                value ->
                    value.isList() || value.isNumber()
                        ? value.items().stream()
                            .mapToInt(row -> (int) row.whole(0, rows - 1L))
                            .distinct()
                            .toArray()
                        : value.flag() ? new int[] {-1} : new int[0])
            .orElse(new int[0]);
    boolean recorded = medium != RecordingNeeds.Medium.NONE;
    if (!recorded && model.listening().map(RecordingNeeds::narrowband).orElse(true)) {
      keys.refuse("in frames of one band, where a delay is a phase of model.calibration", DELAYS);
    }
    double[] delays =
        keys.peek(DELAYS)
            .map(value -> value.isList() ? value.numbers() : files.realVector(value))
            .orElse(new double[0]);
    if (keys.has(DELAYS)) {
      if (delays.length != rows) {
        throw keys.require(DELAYS)
            .error(
                "it has "
                    + delays.length
                    + " delays, expected one for each of "
                    + rows
                    + " sensors");
      }
      keys.note(DELAYS, keys.require(DELAYS).isList() ? delays : keys.require(DELAYS).text());
    }
    if (model.isAveraged() && swapped.length > 0) {
      throw keys.require(SWAP).error("a covariance no longer holds I and Q apart");
    }
    return new Corrections(swapped, delays, recorded);
  }

  public boolean swaps(int row) {
    return Arrays.stream(swapped).anyMatch(one -> one == row || one < 0);
  }

  public double delayS(int sensor) {
    return delaysS.length == 0 ? 0 : delaysS[sensor];
  }

  /** A frame of a table. */
  Frame applyTo(Frame frame, Model model) {
    if (recorded || swapped.length + delaysS.length == 0) {
      return frame;
    }
    Matrix y = frame.y().withGaps(model.dictionaryFor(frame).rows());
    y = Matrix.ofColumns(y, 0, y.columns(), true);
    int sensors = model.rows().orElse(y.rows());
    double[] bands = model.listening().map(RecordingNeeds::fixedHz).orElse(new double[0]);
    double turn = 2 * Math.PI * model.listening().map(RecordingNeeds::phaseSign).orElse(1);
    for (int i = 0; i < y.rows(); i++) {
      boolean swaps = swaps(i % sensors);
      for (int j = 0; j < y.columns(); j++) {
        // The second sensor of a covariance's entry is conjugated.
        double phase =
            delaysS.length == 0
                ? 0
                : turn
                    * bands[i / sensors]
                    * (delaysS[i % sensors] - (model.isAveraged() ? delaysS[j % sensors] : 0));
        double re = swaps ? y.im(i, j) : y.re(i, j);
        double im = swaps ? y.re(i, j) : y.im(i, j);
        y.set(
            i,
            j,
            re * Math.cos(phase) - im * Math.sin(phase),
            re * Math.sin(phase) + im * Math.cos(phase));
      }
    }
    return frame.with(y);
  }
}
