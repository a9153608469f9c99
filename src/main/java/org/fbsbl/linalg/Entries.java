package org.fbsbl.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Single passes over a matrix's entries, which every frame pays for. */
public final class Entries {
  private Entries() {}

  /**
   * The extremes among the real and imaginary parts, how many parts share each, and how many are
   * zero.
   */
  public record Range(double lowest, int atLowest, double highest, int atHighest, int zeros) {}

  public static Range range(Matrix a) {
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    int atLowest = 0;
    int atHighest = 0;
    int zeros = 0;
    for (double[] parts : List.of(a.re, a.im)) {
      for (int start = 0; start < parts.length; start += a.stride) {
        for (int at = start; at < start + a.rows; at++) {
          double part = parts[at];
          if (part > lowest && part < highest && part != 0) {
            continue;
          }
          if (part <= lowest) {
            atLowest = part == lowest ? atLowest + 1 : 1;
            lowest = part;
          }
          if (part >= highest) {
            atHighest = part == highest ? atHighest + 1 : 1;
            highest = part;
          }
          if (part == 0) {
            zeros++;
          }
        }
      }
    }
    return new Range(lowest, atLowest, highest, atHighest, zeros);
  }

  /** The smallest size of a part that is not zero. */
  public static double finest(Matrix a) {
    return DoubleStream.concat(Arrays.stream(a.re), Arrays.stream(a.im))
        .filter(part -> part != 0)
        .map(Math::abs)
        .min()
        .orElse(0);
  }

  /** The largest |entry|². */
  public static double largestPower(Matrix a) {
    double largest = 0;
    for (int at = 0; at < a.re.length; at++) {
      double power = a.complex ? a.re[at] * a.re[at] + a.im[at] * a.im[at] : a.re[at] * a.re[at];
      if (power > largest) {
        largest = power;
      }
    }
    return largest;
  }

  /** The sum of some columns. */
  public static Matrix columnSum(Matrix a, int first, int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    Matrix sum = Matrix.zeros(a.rows, 1, a.complex);
    Products.add(
        1, Window.ofColumns(a, first, count), Window.of(Matrix.vector(ones)), Window.of(sum));
    return sum;
  }

  /** Adds one column to all, in place. */
  public static void addToColumns(Matrix a, Matrix column) {
    for (int i = 0; i < a.rows; i++) {
      double re = column.re(i, 0);
      double im = column.im(i, 0);
      for (int at = i; at < a.re.length; at += a.stride) {
        a.re[at] += re;
        if (a.complex) {
          a.im[at] += im;
        }
      }
    }
  }

  /** Re Σ a[n, j]* a[n + 1, j]. */
  public static double lagOne(Matrix a) {
    double sum = 0;
    for (double[] parts : List.of(a.re, a.im)) {
      for (int start = 0; start < parts.length; start += a.stride) {
        // The kernel takes whole vectors, and the last few products are left over.
        int whole = (a.rows - 1) & -Kernels.LANES;
        sum += Kernels.BEST.dot(whole, parts, start, parts, start + 1);
        for (int at = start + 1 + whole; at < start + a.rows; at++) {
          sum += parts[at - 1] * parts[at];
        }
      }
    }
    return sum;
  }

  /** Σ x y. */
  public static double dot(double[] x, double[] y) {
    int whole = x.length & -Kernels.LANES;
    double sum = Kernels.BEST.dot(whole, x, 0, y, 0);
    for (int i = whole; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** Re tr(Aᴴ B). */
  public static double inner(Matrix a, Matrix b) {
    return dot(a.re, b.re) + (a.complex && b.complex ? dot(a.im, b.im) : 0);
  }

  /** The real diagonal of A Bᴴ. */
  public static double[] rowProducts(Matrix a, Matrix b) {
    double[] sums = new double[a.rows];
    for (int start = 0; start < a.re.length; start += a.stride) {
      for (int i = 0, at = start; i < sums.length; i++, at++) {
        sums[i] += a.re[at] * b.re[at] + (a.complex && b.complex ? a.im[at] * b.im[at] : 0);
      }
    }
    return sums;
  }

  /** Those at some rows and some columns. */
  public static Matrix at(Matrix a, int[] rows, int[] columns) {
    Matrix picked = Matrix.zeros(rows.length, columns.length, a.complex);
    for (int j = 0; j < columns.length; j++) {
      copyRows(a, columns[j], rows, picked, j);
    }
    return picked;
  }

  /** Multiplies each entry of a complex matrix, in place, by that of another at some places. */
  public static Matrix timesAt(Matrix a, Matrix factors, int[] rows, int[] columns) {
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0, at = j * a.stride; i < rows.length; i++, at++) {
        double re = factors.re[rows[i] + columns[j] * factors.stride];
        double im = factors.im[rows[i] + columns[j] * factors.stride];
        double real = a.re[at] * re - a.im[at] * im;
        a.im[at] = a.re[at] * im + a.im[at] * re;
        a.re[at] = real;
      }
    }
    return a;
  }

  /** Fills the target's columns, from the first on, with some rows of a source of its kind. */
  public static void copyRows(Matrix source, int[] rows, Matrix target, int first) {
    for (int j = 0; j < source.columns; j++) {
      copyRows(source, j, rows, target, first + j);
    }
  }

  private static void copyRows(Matrix source, int from, int[] rows, Matrix target, int to) {
    gather(source.re, from * source.stride, rows, target.re, to * target.stride);
    if (source.complex) {
      gather(source.im, from * source.stride, rows, target.im, to * target.stride);
    }
  }

  private static void gather(double[] source, int from, int[] rows, double[] target, int to) {
    for (int i = 0; i < rows.length; i++) {
      target[to + i] = source[from + rows[i]];
    }
  }

  /** To more than single precision leaves. */
  public static boolean isHermitian(Matrix a) {
    return a.rows == a.columns && a.minus(a.adjoint()).norm() <= 1e-4 * a.norm();
  }

  /** Without the mean of each row. */
  public static Matrix centred(Matrix a) {
    Matrix centred = a.copy();
    addToColumns(centred, columnSum(a, 0, a.columns).scaled(-1.0 / a.columns));
    return centred;
  }
}
