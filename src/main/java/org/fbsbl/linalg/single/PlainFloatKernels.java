package org.fbsbl.linalg.single;

/** The kernels for a JVM without the vector module. */
final class PlainFloatKernels implements FloatKernels {
  @Override
  public void addBeams(float[] bank, int rows, float[] y, int columns, float[] sums) {
    for (int g = 0; g < sums.length; g++) {
      for (int j = 0; j < columns; j++) {
        float re = 0;
        float im = 0;
        for (int n = 0; n < rows; n++) {
          int a = (g / TILE * rows + n) * 2 * TILE + g % TILE;
          int at = 3 * (j * rows + n);
          re += bank[a] * y[at] + bank[a + TILE] * y[at + 1];
          im += bank[a] * y[at + 1] + bank[a + TILE] * y[at + 2];
        }
        sums[g] += re * re + im * im;
      }
    }
  }

  @Override
  public void transform(float[] re, float[] im, float[] cos, float[] sin) {
    for (int span = re.length / 2, step = 1; span >= LANES; span /= 2, step *= 2) {
      for (int e = 0; e < re.length / 2; e++) {
        int offset = e & (span - 1);
        int p = 2 * e - offset;
        int k = offset / LANES * step;
        float x = re[p] - re[p + span];
        float y = im[p] - im[p + span];
        re[p] += re[p + span];
        im[p] += im[p + span];
        re[p + span] = x * cos[k] - y * sin[k];
        im[p + span] = x * sin[k] + y * cos[k];
      }
    }
  }

  @Override
  public void addPowers(float[] re, float[] im, float[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += re[i] * re[i] + im[i] * im[i];
    }
  }

  @Override
  public float raise(float[] values, float top, int squares, int counted) {
    float sum = 0;
    for (int i = 0; i < values.length; i++) {
      float square = 1 / ((top - values[i]) * (top - values[i]));
      values[i] = square;
      for (int done = 1; done < squares; done++) {
        values[i] *= square;
      }
      sum += i < counted ? values[i] : 0;
    }
    return sum;
  }

  @Override
  public void addSaturated(float[] sums, float[] values, float height, float knee) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += height * values[i] / (knee + values[i]);
    }
  }
}
