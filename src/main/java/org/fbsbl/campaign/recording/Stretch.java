package org.fbsbl.campaign.recording;

/**
 * Samples that follow each other without a gap: a sound file's data, or one capture of SigMF.
 *
 * @param samples of each channel
 * @param startS its time from the start of the recording
 */
public record Stretch(
    SampleSource source, long samples, double rateHz, double centreHz, double startS) {
  public int channels() {
    return source.channels();
  }

  Stretch from(SampleSource other, long length) {
    return new Stretch(other, length, rateHz, centreHz, startS);
  }
}
