package org.fbsbl.model;

import java.io.Serializable;

/**
 * What a model needs of a recording.
 *
 * @param narrowband whether it takes complex samples as they are
 * @param fixedHz the only bands that it has, if it cannot take any
 * @param usableHz the band that its array can use
 * @param apertureS how long a wave takes to cross its array; NaN if that is not known
 */
public record RecordingNeeds(
    int sensors, boolean narrowband, double[] fixedHz, double[] usableHz, double apertureS)
    implements Serializable {
  /**
   * The columns that a recording adds to each frame: its bands, and where in its file it starts.
   */
  public static final String FREQUENCIES = "frequencies_hz";

  public static final String START = "start_s";

  /** What kind of recordings a job reads. */
  public enum Medium {
    NONE,
    SOUND,
    RADIO
  }

  public static RecordingNeeds ofOneBand(int sensors) {
    return new RecordingNeeds(sensors, true, new double[0], new double[0], Double.NaN);
  }
}
