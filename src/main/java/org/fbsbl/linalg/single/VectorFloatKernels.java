package org.fbsbl.linalg.single;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the vector API. No method takes or returns a vector, so none is ever boxed. */
final class VectorFloatKernels implements FloatKernels {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > LANES
          ? FloatVector.SPECIES_256
          : FloatVector.SPECIES_PREFERRED;

  private static final int WIDTH = SPECIES.length();

  @Override
  public void addBeams(float[] bank, int rows, float[] y, int columns, float[] sums) {
    for (int g = 0; g < sums.length; g += 2 * WIDTH) {
      int from = g / TILE * rows * 2 * TILE + g % TILE;
      for (int j = 0; j < columns; j += 2) {
        addTile(bank, from, rows, y, 3 * j * rows, j + 1 < columns, sums, g);
      }
    }
  }

  /** Two vectors of the bank by two columns. Without a pair, the second repeats the first. */
  private static void addTile(
      float[] bank, int from, int rows, float[] y, int first, boolean pair, float[] sums, int to) {
    FloatVector re0 = FloatVector.zero(SPECIES);
    FloatVector re1 = re0;
    FloatVector re2 = re0;
    FloatVector re3 = re0;
    FloatVector im0 = re0;
    FloatVector im1 = re0;
    FloatVector im2 = re0;
    FloatVector im3 = re0;
    int next = pair ? 3 * rows : 0;
    for (int n = 0; n < rows; n++) {
      int a = from + n * 2 * TILE;
      int at = first + 3 * n;
      FloatVector x0 = fromArray(SPECIES, bank, a);
      FloatVector x1 = fromArray(SPECIES, bank, a + WIDTH);
      FloatVector y0 = fromArray(SPECIES, bank, a + TILE);
      FloatVector y1 = fromArray(SPECIES, bank, a + TILE + WIDTH);
      FloatVector u = broadcast(SPECIES, y[at]);
      FloatVector v = broadcast(SPECIES, y[at + 1]);
      FloatVector w = broadcast(SPECIES, y[at + 2]);
      re0 = x0.fma(u, y0.fma(v, re0));
      re1 = x1.fma(u, y1.fma(v, re1));
      im0 = x0.fma(v, y0.fma(w, im0));
      im1 = x1.fma(v, y1.fma(w, im1));
      u = broadcast(SPECIES, y[at + next]);
      v = broadcast(SPECIES, y[at + next + 1]);
      w = broadcast(SPECIES, y[at + next + 2]);
      re2 = x0.fma(u, y0.fma(v, re2));
      re3 = x1.fma(u, y1.fma(v, re3));
      im2 = x0.fma(v, y0.fma(w, im2));
      im3 = x1.fma(v, y1.fma(w, im3));
    }
    FloatVector weight = broadcast(SPECIES, pair ? 1f : 0f);
    re2.fma(re2, im2.mul(im2))
        .fma(weight, re0.fma(re0, im0.fma(im0, fromArray(SPECIES, sums, to))))
        .intoArray(sums, to);
    re3.fma(re3, im3.mul(im3))
        .fma(weight, re1.fma(re1, im1.fma(im1, fromArray(SPECIES, sums, to + WIDTH))))
        .intoArray(sums, to + WIDTH);
  }

  @Override
  public void transform(float[] re, float[] im, float[] cos, float[] sin) {
    int span = re.length / 2;
    int step = 1;
    for (; span >= 2 * LANES; span /= 4, step *= 4) {
      radix4(re, im, cos, sin, span / 2, step);
    }
    if (span == LANES) {
      radix2(re);
      radix2(im);
    }
  }

  /** Two passes of decimation in frequency at once, over four values a quarter apart. */
  private static void radix4(
      float[] re, float[] im, float[] cos, float[] sin, int quarter, int step) {
    for (int e = 0; e < re.length / 4; e += WIDTH) {
      int offset = e & (quarter - 1);
      int p = 4 * e - 3 * offset;
      int k = offset / LANES * step;
      FloatVector a = fromArray(SPECIES, re, p);
      FloatVector b = fromArray(SPECIES, re, p + 2 * quarter);
      FloatVector evenRe = a.add(b);
      FloatVector nearRe = a.sub(b);
      a = fromArray(SPECIES, im, p);
      b = fromArray(SPECIES, im, p + 2 * quarter);
      FloatVector evenIm = a.add(b);
      FloatVector nearIm = a.sub(b);
      a = fromArray(SPECIES, re, p + quarter);
      b = fromArray(SPECIES, re, p + 3 * quarter);
      FloatVector oddRe = a.add(b);
      FloatVector farRe = a.sub(b);
      a = fromArray(SPECIES, im, p + quarter);
      b = fromArray(SPECIES, im, p + 3 * quarter);
      FloatVector oddIm = a.add(b);
      FloatVector farIm = a.sub(b);
      evenRe.add(oddRe).intoArray(re, p);
      evenIm.add(oddIm).intoArray(im, p);
      a = evenRe.sub(oddRe);
      b = evenIm.sub(oddIm);
      FloatVector c = broadcast(SPECIES, cos[2 * k]);
      FloatVector s = broadcast(SPECIES, sin[2 * k]);
      a.mul(c).sub(b.mul(s)).intoArray(re, p + quarter);
      a.fma(s, b.mul(c)).intoArray(im, p + quarter);
      a = nearRe.add(farIm);
      b = nearIm.sub(farRe);
      c = broadcast(SPECIES, cos[k]);
      s = broadcast(SPECIES, sin[k]);
      a.mul(c).sub(b.mul(s)).intoArray(re, p + 2 * quarter);
      a.fma(s, b.mul(c)).intoArray(im, p + 2 * quarter);
      a = nearRe.sub(farIm);
      b = nearIm.add(farRe);
      c = broadcast(SPECIES, cos[3 * k]);
      s = broadcast(SPECIES, sin[3 * k]);
      a.mul(c).sub(b.mul(s)).intoArray(re, p + 3 * quarter);
      a.fma(s, b.mul(c)).intoArray(im, p + 3 * quarter);
    }
  }

  private static void radix2(float[] part) {
    for (int e = 0; e < part.length / 2; e += WIDTH) {
      int p = 2 * e - (e & (LANES - 1));
      FloatVector a = fromArray(SPECIES, part, p);
      FloatVector b = fromArray(SPECIES, part, p + LANES);
      a.add(b).intoArray(part, p);
      a.sub(b).intoArray(part, p + LANES);
    }
  }

  @Override
  public void addPowers(float[] re, float[] im, float[] sums) {
    for (int i = 0; i < sums.length; i += WIDTH) {
      FloatVector x = fromArray(SPECIES, re, i);
      FloatVector y = fromArray(SPECIES, im, i);
      x.fma(x, y.fma(y, fromArray(SPECIES, sums, i))).intoArray(sums, i);
    }
  }

  @Override
  public float raise(float[] values, float top, int squares, int counted) {
    FloatVector one = broadcast(SPECIES, 1f);
    FloatVector sums = FloatVector.zero(SPECIES);
    int whole = counted & -WIDTH;
    for (int i = 0; i < values.length; i += WIDTH) {
      FloatVector gap = broadcast(SPECIES, top).sub(fromArray(SPECIES, values, i));
      FloatVector square = one.div(gap.mul(gap));
      FloatVector power = square;
      for (int done = 1; done < squares; done++) {
        power = power.mul(square);
      }
      power.intoArray(values, i);
      sums = power.fma(broadcast(SPECIES, i < whole ? 1f : 0f), sums);
    }
    float sum = sums.reduceLanes(ADD);
    for (int i = whole; i < counted; i++) {
      sum += values[i];
    }
    return sum;
  }

  @Override
  public void addSaturated(float[] sums, float[] values, float height, float knee) {
    FloatVector heights = broadcast(SPECIES, height);
    FloatVector knees = broadcast(SPECIES, knee);
    for (int i = 0; i < sums.length; i += WIDTH) {
      FloatVector x = fromArray(SPECIES, values, i);
      x.div(x.add(knees)).fma(heights, fromArray(SPECIES, sums, i)).intoArray(sums, i);
    }
  }
}
