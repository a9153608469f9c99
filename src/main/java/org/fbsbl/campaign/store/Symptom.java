package org.fbsbl.campaign.store;

/**
 * Something that was wrong with more of a campaign's frames than chance explains.
 *
 * @param kind as in the column faults, or else unequal, diffuse or model_error
 * @param what such as "sensor 3 is 20 dB noisier than the others"
 * @param frames such as "98%"
 */
public record Symptom(String kind, String what, String frames, String advice) {
  public String warning() {
    return what + " in " + frames + " of the frames. " + advice;
  }
}
