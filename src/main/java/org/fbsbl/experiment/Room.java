package org.fbsbl.experiment;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.util.FastMath;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.model.array.Place;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * A box with microphones in it, by the image sources of Allen and Berkley (1979).
 *
 * @param reverberationS the time in which its echoes fall by 60 dB; 0 for none
 * @param microphones from the centre of the array
 */
public record Room(
    Vector3D size, double reverberationS, Vector3D centre, List<Vector3D> microphones)
    implements Serializable {
  public static final int RATE_HZ = 16_000;

  private static final double SPEED = 343;

  /** Echoes are placed to this fraction of a sample, which is 1 mm. */
  private static final int FINE = 20;

  /** Of the reverberation time. Later echoes lie 36 dB down. */
  private static final double HEARD = 0.6;

  private static final double NOISE_DB = -30;

  /** So many microphones, evenly round a circle in the x–y plane. */
  public static List<Vector3D> ring(int count, double radius) {
    return IntStream.range(0, count)
        .mapToObj(n -> new Vector3D(2 * Math.PI * (n + 0.5) / count, 0).scalarMultiply(radius))
        .toList();
  }

  /**
   * Talkers at some places from the array, and the microphones' own noise, as samples ×
   * microphones.
   */
  public Matrix record(SeededRandom random, List<Place> talkers, int samples) {
    int taps = 2 * (int) (Math.max(0.03, HEARD * reverberationS) * RATE_HZ / 2);
    DoubleFFT_1D fft = new DoubleFFT_1D(samples + taps);
    Matrix sound = Matrix.zeros(samples, microphones.size(), false);
    for (Place talker : talkers) {
      double[] speech = spectrum(fft, Speech.speak(random, samples), samples + taps);
      for (int n = 0; n < microphones.size(); n++) {
        double[] heard =
            spectrum(
                fft,
                response(
                    centre.add(talker.distanceM(), talker.direction()),
                    centre.add(microphones.get(n)),
                    taps),
                samples + taps);
        for (int i = 0; i < heard.length; i += 2) {
          double re = heard[i] * speech[i] - heard[i + 1] * speech[i + 1];
          heard[i + 1] = heard[i] * speech[i + 1] + heard[i + 1] * speech[i];
          heard[i] = re;
        }
        fft.complexInverse(heard, true);
        for (int i = 0; i < samples; i++) {
          sound.add(i, n, heard[2 * i], 0);
        }
      }
    }
    return random.addNoise(
        sound,
        Math.max(1e-12, sound.energy() / samples / microphones.size())
            * SeededRandom.fromDecibels(NOISE_DB));
  }

  private double[] response(Vector3D source, Vector3D microphone, int taps) {
    double walls = 2 * (1 / size.getX() + 1 / size.getY() + 1 / size.getZ());
    double reflection = Math.exp(-0.161 / walls / reverberationS / 2); // Eyring's formula
    double reach = SPEED * taps / RATE_HZ;
    int[] most = Arrays.stream(size.toArray()).mapToInt(side -> (int) (reach / side) + 1).toArray();
    double[] fine = new double[taps * FINE];
    for (int i = -most[0]; i <= most[0]; i++) {
      for (int j = -most[1]; j <= most[1]; j++) {
        for (int k = -most[2]; k <= most[2]; k++) {
          double path =
              microphone.distance(
                  new Vector3D(
                      image(i, size.getX(), source.getX()),
                      image(j, size.getY(), source.getY()),
                      image(k, size.getZ(), source.getZ())));
          long at = Math.round(path / SPEED * RATE_HZ * FINE);
          if (at < fine.length) {
            fine[(int) at] +=
                FastMath.pow(-reflection, Math.abs(i) + Math.abs(j) + Math.abs(k)) / path;
          }
        }
      }
    }
    // Down to the sample rate, by keeping the low end of the spectrum.
    new DoubleFFT_1D(fine.length).realForward(fine);
    double[] response = Arrays.copyOf(fine, taps);
    response[1] = 0;
    new DoubleFFT_1D(taps).realInverse(response, true);
    return response;
  }

  private static double image(int order, double side, double place) {
    return order % 2 == 0 ? order * side + place : (order + 1) * side - place;
  }

  private static double[] spectrum(DoubleFFT_1D fft, double[] signal, int length) {
    double[] padded = Arrays.copyOf(signal, 2 * length);
    fft.realForwardFull(padded);
    return padded;
  }
}
