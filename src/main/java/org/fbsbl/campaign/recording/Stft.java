package org.fbsbl.campaign.recording;

import java.util.Arrays;
import org.fbsbl.linalg.Fft;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;

/**
 * Short-time Fourier transforms under Hann windows that overlap by half. At a gain of 1, white
 * noise keeps its variance.
 *
 * @param bins those that are kept; negative ones lie below the centre frequency
 */
public record Stft(int size, int[] bins, double gain) {
  public int transforms(long samples) {
    return (int) ((samples - size) / (size / 2) + 1);
  }

  /** From samples × sensors to bins × sensors × transforms. */
  public FlatMatrix of(Matrix samples) {
    return of(samples, new double[samples.columns()]);
  }

  /** The same, for sensors that are late by fractions of a sample. */
  public FlatMatrix of(Matrix samples, double[] late) {
    int count = transforms(samples.rows());
    double[] window = new double[size];
    Arrays.setAll(
        window, i -> gain * (1 - Math.cos(2 * Math.PI * i / size)) / Math.sqrt(1.5 * size));
    double[] re = new double[bins.length * samples.columns() * count];
    double[] im = new double[re.length];
    Fft fft = new Fft(size);
    double[] work = new double[2 * size];
    for (int n = 0; n < samples.columns(); n++) {
      Matrix advance = Gains.ramp(2 * size, -2 * Math.PI * late[n], 2 * Math.PI * late[n] / size);
      for (int t = 0; t < count; t++) {
        for (int i = 0; i < size; i++) {
          work[2 * i] = window[i] * samples.re(t * (size / 2) + i, n);
          work[2 * i + 1] = window[i] * samples.im(t * (size / 2) + i, n);
        }
        fft.forward(work);
        for (int b = 0; b < bins.length; b++) {
          int at = (b * samples.columns() + n) * count + t;
          int bin = 2 * Math.floorMod(bins[b], size);
          double cos = advance.re(size + bins[b], 0);
          double sin = advance.im(size + bins[b], 0);
          re[at] = work[bin] * cos - work[bin + 1] * sin;
          im[at] = work[bin] * sin + work[bin + 1] * cos;
        }
      }
    }
    return new FlatMatrix("y", re, im, 0);
  }
}
