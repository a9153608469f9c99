package org.fbsbl.model;

import java.util.LinkedHashSet;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.fbsbl.linalg.Matrix;

/** The random numbers of one frame. */
public final class SeededRandom {
  private final Random random;
  private final long seed;
  private final long elapsed;
  private double shared = Double.NaN;

  public SeededRandom(long seed, long index) {
    this(seed, index, index);
  }

  /** For a frame that has so many before it in its sequence. */
  public SeededRandom(long seed, long index, long elapsed) {
    this.seed = seed;
    this.elapsed = elapsed;
    // Random's algorithms are fixed by its specification, so tables are the same on every JDK.
    random =
        new Random(new SplittableRandom(new SplittableRandom(seed).nextLong() + index).nextLong());
  }

  public long elapsed() {
    return elapsed;
  }

  /** Numbers that are the same in every frame. */
  public SeededRandom lasting() {
    return new SeededRandom(~seed, 0);
  }

  /** The same, but rolled once for all bands of the frame. */
  public double shared(double low, double high) {
    shared = Double.isNaN(shared) ? random.nextDouble() : shared;
    return low + (high - low) * shared;
  }

  public double uniform(double low, double high) {
    return low + (high - low) * random.nextDouble();
  }

  /** {@code count} different integers below {@code bound}, in the order drawn. */
  public int[] choose(int count, int bound) {
    Set<Integer> chosen = new LinkedHashSet<>();
    while (chosen.size() < count) {
      chosen.add(random.nextInt(bound));
    }
    return chosen.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Independent entries of unit variance. */
  public Matrix gaussian(int rows, int columns, boolean complex) {
    Matrix matrix = Matrix.zeros(rows, columns, complex);
    double deviation = complex ? Math.sqrt(0.5) : 1;
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        matrix.set(
            i,
            j,
            deviation * random.nextGaussian(),
            complex ? deviation * random.nextGaussian() : 0);
      }
    }
    return matrix;
  }

  public Matrix addNoise(Matrix signal, double variance) {
    return signal.minus(
        gaussian(signal.rows(), signal.columns(), signal.isComplex()).scaled(Math.sqrt(variance)));
  }

  /** Makes each row of white entries a stationary AR(1) process of the same variance. */
  public static Matrix correlateRows(Matrix white, double beta) {
    Matrix process = white.copy();
    double innovation = Math.sqrt(1 - beta * beta);
    for (int j = 1; j < white.columns(); j++) {
      for (int i = 0; i < white.rows(); i++) {
        process.set(
            i,
            j,
            beta * process.re(i, j - 1) + innovation * white.re(i, j),
            beta * process.im(i, j - 1) + innovation * white.im(i, j));
      }
    }
    return process;
  }

  public static double fromDecibels(double decibels) {
    return StrictMath.pow(10, decibels / 10);
  }
}
