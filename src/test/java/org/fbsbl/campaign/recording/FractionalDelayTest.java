package org.fbsbl.campaign.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FractionalDelayTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.03, -0.21, 0.33, 0.4, -0.4})
  void lateTonesComeOutInStep(double cyclesPerSample) {
    double[] late = {0, 0.5, -0.375, 0.01};
    double step = 2 * Math.PI * cyclesPerSample;
    int margin = FractionalDelay.margin(late);
    Matrix tones =
        Matrix.beside(
            50 + 2 * margin,
            Arrays.stream(late)
                .mapToObj(delay -> Gains.ramp(50 + 2 * margin, -step * (margin + delay), step))
                .toList());

    Matrix undone = FractionalDelay.undone(tones, late);

    for (int n = 0; n < late.length; n++) {
      assertThat(undone.columnRange(n, 1).minus(Gains.ramp(50, 0, step)).energy() / 50)
          .isLessThan(1e-4);
    }
  }
}
