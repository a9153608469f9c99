package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PositionedReadable;
import org.fbsbl.job.InputForm;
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
    Path file,
    long offset,
    long samples,
    int channels,
    Encoding encoding,
    double rateHz,
    double centreHz,
    double startS) {
  private static final int CHUNK_BYTES = 1 << 20;

  /**
   * Those of a WAV file, a SigMF recording by its metadata, or a SigMF archive. Only headers are
   * read.
   */
  public static List<Stretch> in(FileSystem fileSystem, Path file) throws IOException {
    return InputForm.RADIO.claims(file)
        ? SigMf.read(fileSystem, file)
        : List.of(Wav.read(fileSystem, file));
  }

  /** Some samples of some channels, as samples × channels. */
  public Matrix read(PositionedReadable in, long first, int count, int[] chosen)
      throws IOException {
    Matrix all = Matrix.zeros(count, chosen.length, encoding.complex());
    int stride = channels * encoding.bytes();
    byte[] chunk = new byte[stride * Math.max(1, Math.min(count, CHUNK_BYTES / stride))];
    for (int done = 0; done < count; done += chunk.length / stride) {
      int now = Math.min(count - done, chunk.length / stride);
      in.readFully(offset + (first + done) * stride, chunk, 0, now * stride);
      for (int i = 0; i < now; i++) {
        for (int n = 0; n < chosen.length; n++) {
          int at = i * stride + chosen[n] * encoding.bytes();
          all.set(
              done + i,
              n,
              encoding.number(chunk, at),
              encoding.complex() ? encoding.number(chunk, at + encoding.width()) : 0);
        }
      }
    }
    return all;
  }
}
