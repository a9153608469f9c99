package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.job.InputForm;

/**
 * A WAV file, a SigMF recording or a SigMF archive, as its headers describe it.
 *
 * @param data the file that holds its samples
 * @param cutShort whether that file ends before the headers say
 */
public record Recording(Path data, List<Stretch> stretches, boolean cutShort) {
  public static Recording read(FileSystem fileSystem, Path file) throws IOException {
    return InputForm.RADIO.claims(file) ? SigMf.read(fileSystem, file) : Wav.read(fileSystem, file);
  }
}
