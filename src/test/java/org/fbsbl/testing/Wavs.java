package org.fbsbl.testing;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.fbsbl.campaign.recording.Cutting;
import org.fbsbl.campaign.recording.Recording;
import org.fbsbl.campaign.recording.Stretch;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.Job;
import org.fbsbl.job.Origin;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.RecordingNeeds;

/** Sound as the bytes of a WAV file. */
public final class Wavs {
  private Wavs() {}

  /** 16 bits, by the JDK's writer, with the loudest sample at 0.9. sound is samples × channels. */
  public static byte[] plain(Matrix sound, int rate) throws IOException {
    double[] samples = sound.rowMajorRe();
    double scale =
        0.9
            * Short.MAX_VALUE
            / Arrays.stream(samples).map(Math::abs).reduce(Double.MIN_NORMAL * 1e10, Math::max);
    ByteBuffer bytes = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(samples).forEach(sample -> bytes.putShort((short) Math.round(scale * sample)));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    AudioSystem.write(
        new AudioInputStream(
            new ByteArrayInputStream(bytes.array()),
            new AudioFormat(rate, 16, sound.columns(), true, false),
            sound.rows()),
        AudioFileFormat.Type.WAVE,
        out);
    return out.toByteArray();
  }

  /** Every frame of a recording, as a job without Spark reads it. */
  public static List<Frame> frames(Job job, Path file) throws IOException {
    FileSystem fileSystem = FileSystem.getLocal(new Configuration()).getRaw();
    List<Frame> frames = new ArrayList<>();
    Recording recording = Recording.read(fileSystem, new org.apache.hadoop.fs.Path(file.toUri()));
    for (Stretch stretch : recording.stretches()) {
      Cutting cutting = Cutting.of(stretch, ((Origin.Recordings) job.origin()).framing());
      try (FSDataInputStream in = fileSystem.open(recording.data())) {
        for (long frame = 0; frame < cutting.frames(); frame++) {
          frames.add(
              new Frame(
                  cutting.read(in, frame),
                  null,
                  null,
                  null,
                  new Frame.Truth(
                      null,
                      null,
                      null,
                      null,
                      Map.of(RecordingNeeds.FREQUENCIES, cutting.frequenciesHz()))));
        }
      }
    }
    return frames;
  }

  public static Job job(String yaml) {
    return Job.read(
        Yaml.parse(yaml + "\noutput: unused", "job.yaml", Storage.workingFolder(), List.of()),
        new DataFiles(new Storage(new Configuration()), table -> Map.of()));
  }
}
