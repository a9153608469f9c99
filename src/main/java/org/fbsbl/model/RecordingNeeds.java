package org.fbsbl.model;

import java.io.Serializable;
import java.util.OptionalInt;

/**
 * What a model needs of a recording.
 *
 * @param narrowband whether it takes complex samples as they are
 * @param fixedHz the only bands that it has, if it cannot take any
 * @param usableHz the band that its array can use
 * @param apertureS how long a wave takes to cross its array; NaN if that is not known
 */
public record RecordingNeeds(
    int sensors,
    boolean narrowband,
    double[] fixedHz,
    double[] usableHz,
    double apertureS,
    int phaseSign)
    implements Serializable {
  /**
   * The columns that a recording adds to each frame: its bands, and where in its file it starts.
   */
  public static final String FREQUENCIES = "frequencies_hz";

  public static final String START = "start_s";

  // And those that stay out of the estimates: how many snapshots a frame that was too long to hold
  // stands in for, and its centre frequency.
  public static final String AVERAGED = "__fbsbl_averaged";
  public static final String CENTRE = "__fbsbl_centre_hz";

  /** What kind of recordings a job reads. */
  public enum Medium {
    NONE,
    SOUND,
    RADIO
  }

  public static RecordingNeeds ofOneBand(int sensors) {
    return new RecordingNeeds(sensors, true, new double[0], new double[0], Double.NaN, 1);
  }

  /** Empty for a frame that holds its own snapshots. */
  public static OptionalInt averaged(Frame.Truth truth) {
    double[] count = truth.lists().get(AVERAGED);
    return count == null ? OptionalInt.empty() : OptionalInt.of((int) count[0]);
  }
}
