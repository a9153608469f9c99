package org.fbsbl.linalg.single;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The vector kernels against the plain loops, which a JVM without the vector module runs. */
class FloatKernelsProperties {
  @Property(seed = "1", tries = 50)
  void bothKindsAgree(@ForAll long seed) {
    float[][] plain = results(new PlainFloatKernels(), new Random(seed));
    float[][] vector = results(new VectorFloatKernels(), new Random(seed));

    for (int i = 0; i < plain.length; i++) {
      assertThat(vector[i]).containsExactly(plain[i], within(1e-4f));
    }
  }

  private static float[][] results(FloatKernels kernels, Random random) {
    int rows = 1 + random.nextInt(9);
    int columns = 1 + random.nextInt(9);
    int length = FloatKernels.padded(1 + random.nextInt(60));
    float[] y = uniform(random, 3 * rows * columns);
    for (int at = 0; at < y.length; at += 3) {
      y[at + 2] = -y[at];
    }
    float[] beams = uniform(random, length);
    kernels.addBeams(uniform(random, 2 * rows * length), rows, y, columns, beams);

    int size = 1 << random.nextInt(7);
    float[] cos = new float[size];
    float[] sin = new float[size];
    for (int k = 0; k < size; k++) {
      cos[k] = (float) Math.cos(2 * Math.PI * k / size);
      sin[k] = (float) -Math.sin(2 * Math.PI * k / size);
    }
    float[] re = uniform(random, size * FloatKernels.LANES);
    float[] im = uniform(random, re.length);
    float[] powers = uniform(random, re.length);
    kernels.addPowers(re, im, powers);
    kernels.transform(re, im, cos, sin);

    float[] raised = uniform(random, length);
    float sum = kernels.raise(raised, 1.5f, 1 + random.nextInt(4), 1 + random.nextInt(length));
    float[] saturated = uniform(random, length);
    kernels.addSaturated(saturated, raised, 2, 0.3f);
    return new float[][] {beams, re, im, powers, raised, {sum}, saturated};
  }

  private static float[] uniform(Random random, int length) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = random.nextFloat() - 0.5f;
    }
    return values;
  }
}
