package org.fbsbl.linalg;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.fbsbl.linalg.Simd.SPECIES;
import static org.fbsbl.linalg.Simd.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * The forward FFT of several columns at once, one in each vector lane. Its length is a power of
 * two. Point n of a buffer is at {@code n * POINT}: the columns' real parts, and then their
 * imaginary ones.
 */
final class ColumnFft {
  static final int COLUMNS = WIDTH;
  static final int POINT = 2 * WIDTH;

  private final int points;
  private final double[] cos;
  private final double[] sin;

  ColumnFft(int points) {
    this.points = points;
    cos = new double[points];
    sin = new double[points];
    Arrays.setAll(cos, k -> Math.cos(2 * Math.PI * k / points));
    Arrays.setAll(sin, k -> -Math.sin(2 * Math.PI * k / points));
  }

  /** Where sample n goes in a buffer: at the point n with its bits reversed. */
  int inputOffset(int n) {
    return POINT * (Integer.reverse(n) >>> Integer.numberOfLeadingZeros(points - 1));
  }

  /** Cooley and Tukey's decimation in time, in place. */
  void transform(double[] buffer) {
    int length = 1;
    if (Integer.numberOfTrailingZeros(points) % 2 == 1) {
      joinPairs(buffer);
      length = 2;
    }
    for (; length < points; length *= 4) {
      joinFours(buffer, length);
    }
  }

  /** Adds |entry|² to sums that have one vector for each point. */
  static void addEnergies(double[] buffer, double[] sums) {
    for (int at = 0; at < sums.length; at += WIDTH) {
      DoubleVector re = fromArray(SPECIES, buffer, 2 * at);
      DoubleVector im = fromArray(SPECIES, buffer, 2 * at + WIDTH);
      re.fma(re, im.fma(im, fromArray(SPECIES, sums, at))).intoArray(sums, at);
    }
  }

  /** Transforms of length 2. */
  private static void joinPairs(double[] buffer) {
    for (int point = 0; point < buffer.length; point += 2 * POINT) {
      for (int at = point; at < point + POINT; at += WIDTH) {
        DoubleVector a = fromArray(SPECIES, buffer, at);
        DoubleVector b = fromArray(SPECIES, buffer, at + POINT);
        a.add(b).intoArray(buffer, at);
        a.sub(b).intoArray(buffer, at + POINT);
      }
    }
  }

  /** Makes one transform of each four neighbouring ones of this length. */
  private void joinFours(double[] buffer, int length) {
    int gap = length * POINT;
    int turns = points / 4 / length;
    for (int butterfly = 0; butterfly < points / 4; butterfly++) {
      int k = butterfly & (length - 1);
      int a = (4 * (butterfly - k) + k) * POINT;
      int turn = k * turns;
      // With the bits reversed, the second of the four takes w², the third w, and the fourth w³.
      DoubleVector re = fromArray(SPECIES, buffer, a + gap);
      DoubleVector im = fromArray(SPECIES, buffer, a + gap + WIDTH);
      DoubleVector wRe = DoubleVector.broadcast(SPECIES, cos[2 * turn]);
      DoubleVector wIm = DoubleVector.broadcast(SPECIES, sin[2 * turn]);
      DoubleVector bRe = re.mul(wRe).sub(im.mul(wIm));
      DoubleVector bIm = re.fma(wIm, im.mul(wRe));
      re = fromArray(SPECIES, buffer, a + 2 * gap);
      im = fromArray(SPECIES, buffer, a + 2 * gap + WIDTH);
      wRe = DoubleVector.broadcast(SPECIES, cos[turn]);
      wIm = DoubleVector.broadcast(SPECIES, sin[turn]);
      DoubleVector cRe = re.mul(wRe).sub(im.mul(wIm));
      DoubleVector cIm = re.fma(wIm, im.mul(wRe));
      re = fromArray(SPECIES, buffer, a + 3 * gap);
      im = fromArray(SPECIES, buffer, a + 3 * gap + WIDTH);
      wRe = DoubleVector.broadcast(SPECIES, cos[3 * turn]);
      wIm = DoubleVector.broadcast(SPECIES, sin[3 * turn]);
      DoubleVector dRe = re.mul(wRe).sub(im.mul(wIm));
      DoubleVector dIm = re.fma(wIm, im.mul(wRe));
      re = fromArray(SPECIES, buffer, a);
      im = fromArray(SPECIES, buffer, a + WIDTH);
      DoubleVector even = re.add(bRe);
      DoubleVector odd = cRe.add(dRe);
      even.add(odd).intoArray(buffer, a);
      even.sub(odd).intoArray(buffer, a + 2 * gap);
      even = im.add(bIm);
      odd = cIm.add(dIm);
      even.add(odd).intoArray(buffer, a + WIDTH);
      even.sub(odd).intoArray(buffer, a + 2 * gap + WIDTH);
      even = re.sub(bRe);
      odd = cIm.sub(dIm);
      even.add(odd).intoArray(buffer, a + gap);
      even.sub(odd).intoArray(buffer, a + 3 * gap);
      even = im.sub(bIm);
      odd = dRe.sub(cRe);
      even.add(odd).intoArray(buffer, a + gap + WIDTH);
      even.sub(odd).intoArray(buffer, a + 3 * gap + WIDTH);
    }
  }
}
