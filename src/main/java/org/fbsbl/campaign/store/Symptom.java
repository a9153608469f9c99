package org.fbsbl.campaign.store;

/**
 * Something that was wrong with the input, or with more of its frames than chance explains.
 *
 * @param kind as in the column faults, or else unequal, diffuse, model_error, unused_input, or that
 *     of a wrong description
 * @param what such as "sensor 3 is 20 dB noisier than the others"
 * @param frames such as "98%", or empty if it is not about frames
 */
public record Symptom(String kind, String what, String frames, String advice) {
  public String warning() {
    return what
        + (frames.isEmpty() ? "" : " in " + frames + " of the frames")
        + ". "
        + (advice.matches("(?s)[a-z]+\\.[a-z_]+: .*")
            ? "Add to the end of the job file:\n" + advice
            : advice);
  }
}
