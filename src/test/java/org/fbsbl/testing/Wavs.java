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
import java.util.Random;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.fbsbl.campaign.recording.Cutting;
import org.fbsbl.campaign.recording.OpenFiles;
import org.fbsbl.campaign.recording.Recording;
import org.fbsbl.campaign.recording.Stretch;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.Job;
import org.fbsbl.job.Origin;
import org.fbsbl.linalg.Fft;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;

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
      try (OpenFiles in = new OpenFiles(fileSystem)) {
        for (long frame = 0; frame < cutting.frames(); frame++) {
          frames.add(cutting.read(in, frame));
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

  /**
   * A second of noise from each azimuth in turn, at 16 kHz in air, and 20 dB over the sensors' own.
   */
  public static Matrix noiseFrom(double[][] positionsM, double... azimuthsDeg) {
    int rate = 16_000;
    Random random = new Random(1);
    Matrix sound =
        Matrices.gaussian(random, rate * azimuthsDeg.length, positionsM.length, false)
            .scaled(0.1 * Math.sqrt(rate * 0.4 / 2));
    Fft fft = new Fft(rate);
    for (int second = 0; second < azimuthsDeg.length; second++) {
      double[] phases = random.doubles(rate, 0, 2 * Math.PI).toArray();
      for (int n = 0; n < positionsM.length; n++) {
        double early =
            (positionsM[n][0] * Math.cos(Math.toRadians(azimuthsDeg[second]))
                    + positionsM[n][1] * Math.sin(Math.toRadians(azimuthsDeg[second])))
                / 343;
        double[] spectrum = new double[2 * rate];
        for (int hertz = 200; hertz < 6600; hertz++) {
          spectrum[2 * hertz] = Math.cos(phases[hertz] - 2 * Math.PI * hertz * early);
          spectrum[2 * hertz + 1] = Math.sin(phases[hertz] - 2 * Math.PI * hertz * early);
        }
        fft.forward(spectrum);
        for (int i = 0; i < rate; i++) {
          sound.add(second * rate + i, n, spectrum[2 * i], 0);
        }
      }
    }
    return sound;
  }

  public static double[][] ring(int sensors, double radius) {
    return IntStream.range(0, sensors)
        .mapToObj(
            n ->
                new double[] {
                  radius * Math.cos(2 * Math.PI * n / sensors),
                  radius * Math.sin(2 * Math.PI * n / sensors)
                })
        .toArray(double[][]::new);
  }
}
