package org.fbsbl.campaign.recording;

import java.io.IOException;
import org.apache.hadoop.fs.PositionedReadable;
import org.fbsbl.linalg.Matrix;

/**
 * Samples that follow each other without a gap, with their channels interleaved: a WAV file's data,
 * or one capture of SigMF.
 *
 * @param offset of its first byte in the file
 * @param samples of each channel
 * @param startS its time from the start of the recording
 */
public record Stretch(
    long offset,
    long samples,
    int channels,
    Encoding encoding,
    double rateHz,
    double centreHz,
    double startS) {
  private static final int CHUNK_BYTES = 1 << 20;

  /** Some samples of some channels, as samples × channels. */
  public Matrix read(PositionedReadable in, long first, int count, int[] chosen)
      throws IOException {
    Matrix all = Matrix.zeros(count, chosen.length, encoding.complex());
    int stride = channels * encoding.bytes();
    byte[] chunk = new byte[stride * Math.max(1, Math.min(count, CHUNK_BYTES / stride))];
    for (int done = 0; done < count; done += chunk.length / stride) {
      int now = Math.min(count - done, chunk.length / stride);
      in.readFully(offset + (first + done) * stride, chunk, 0, now * stride);
      Encoding stored = encoding.fittedTo(chunk, now * stride);
      for (int i = 0; i < now; i++) {
        for (int n = 0; n < chosen.length; n++) {
          int at = i * stride + chosen[n] * encoding.bytes();
          all.set(
              done + i,
              n,
              stored.number(chunk, at),
              encoding.complex() ? stored.number(chunk, at + encoding.width()) : 0);
        }
      }
    }
    return encoding.kind() == Encoding.Kind.UNSIGNED && encoding.complex()
        ? MidScale.centre(all)
        : all;
  }
}
