package org.fbsbl.experiment;

import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.model.SeededRandom;

/** Something like speech: voiced syllables with four formants, hisses, and short pauses. */
public final class Speech {
  // Each range is [low, high].
  private static final double[][] FORMANTS_HZ = {
    {300, 800}, {900, 2200}, {2300, 3000}, {3300, 4500}
  };
  private static final double[] HISS_HZ = {3000, 6500};
  private static final double[] PITCH_HZ = {95, 230};
  private static final double[] SYLLABLE_S = {0.08, 0.28};
  private static final double VOICED = 0.75;

  private Speech() {}

  /** Of unit power, at {@link Room#RATE_HZ}. */
  public static double[] speak(SeededRandom random, int samples) {
    double[] speech = new double[samples];
    double pitch = within(random, PITCH_HZ);
    for (int start = (int) random.uniform(0, 0.1 * Room.RATE_HZ);
        start < samples;
        start += (int) random.uniform(0, 0.08 * Room.RATE_HZ)) {
      int length = (int) (within(random, SYLLABLE_S) * Room.RATE_HZ);
      boolean voiced = random.uniform(0, 1) < VOICED;
      double[] sound =
          unit(
              voiced
                  ? vowel(random, length, pitch)
                  : resonated(
                      random.gaussian(length, 1, false).rowMajorRe(),
                      within(random, HISS_HZ),
                      1500));
      double level =
          (voiced ? 1 : 0.3) * Math.sqrt(SeededRandom.fromDecibels(random.uniform(-7, 7)));
      for (int i = 0; i < length && start < samples; i++) {
        speech[start++] = level * Math.pow(Math.sin(Math.PI * i / length), 0.7) * sound[i];
      }
    }
    return unit(speech);
  }

  private static double[] vowel(SeededRandom random, int length, double usualPitch) {
    double pitch = usualPitch * random.uniform(0.85, 1.2) / Room.RATE_HZ;
    double glide = random.uniform(-0.3, 0.3) / Room.RATE_HZ;
    double[] pulses = random.gaussian(length, 1, false).scaled(0.01).rowMajorRe();
    for (int i = 1; i < length; i++) {
      pulses[i] +=
          0.9 * pulses[i - 1]
              + Math.floor(pitch * i * (1 + glide * i))
              - Math.floor(pitch * (i - 1) * (1 + glide * (i - 1)));
    }
    double[] sum = new double[length];
    for (int k = 0; k < FORMANTS_HZ.length; k++) {
      sum =
          MathArrays.ebeAdd(
              sum,
              MathArrays.scale(
                  1 / (1 + 0.75 * k), resonated(pulses, within(random, FORMANTS_HZ[k]), 120)));
    }
    return sum;
  }

  private static double[] resonated(double[] input, double centreHz, double widthHz) {
    double radius = Math.exp(-Math.PI * widthHz / Room.RATE_HZ);
    double feedback = 2 * radius * Math.cos(2 * Math.PI * centreHz / Room.RATE_HZ);
    double[] output = new double[input.length];
    for (int i = 2; i < input.length; i++) {
      output[i] =
          input[i] - input[i - 2] + feedback * output[i - 1] - radius * radius * output[i - 2];
    }
    return output;
  }

  private static double[] unit(double[] signal) {
    return MathArrays.scale(Math.sqrt(signal.length / StatUtils.sumSq(signal)), signal);
  }

  private static double within(SeededRandom random, double[] range) {
    return random.uniform(range[0], range[1]);
  }
}
