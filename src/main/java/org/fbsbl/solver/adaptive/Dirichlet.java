package org.fbsbl.solver.adaptive;

import java.util.Objects;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Support;

/**
 * An atom of N evenly spaced rates, as of a uniform line or a full band, in white noise. Its
 * products with another cost nothing in N. With x half the difference of their steps in phase:
 *
 * <pre>
 *   aᴴ b = e^(jφ) D,   D = sin Nx / (N sin x),   D′ = (cos Nx − D cos x) / sin x,
 *   D″ = (1 − N²) D − 2 D′ cot x
 * </pre>
 *
 * @param half half the step from one rate to the next
 * @param cos of half its step in phase
 * @param wideCos of N times that
 * @param centreCos of its phase at the centre of the rows
 */
record Dirichlet(
    double half,
    double cos,
    double sin,
    double wideCos,
    double wideSin,
    double centreCos,
    double centreSin) {
  /** Of N sin x. For closer atoms those forms lose digits. */
  private static final double CLOSE = 0.2;

  static Dirichlet of(Matrix column, double step, double position) {
    int rows = column.rows();
    double x = step * position / 2;
    double cos = Math.cos(x);
    double sin = Math.sin(x);
    double wideCos = Math.cos(rows * x);
    double wideSin = Math.sin(rows * x);
    double re = (wideCos * cos + wideSin * sin) * Math.sqrt(rows);
    double im = (wideSin * cos - wideCos * sin) * Math.sqrt(rows);
    return new Dirichlet(
        step / 2,
        cos,
        sin,
        wideCos,
        wideSin,
        re * column.re(0, 0) - im * column.im(0, 0),
        re * column.im(0, 0) + im * column.re(0, 0));
  }

  /** Ψ_Aᴴ ψ. */
  static Matrix gramWith(Support support, FreeAtom atom) {
    Matrix products = Matrix.zeros(support.count(), 1, true);
    Pair pair = new Pair();
    for (int i = 0; i < support.count(); i++) {
      pair.of(FreeAtom.of(support, i), atom);
      pair.put(products, i, 0, pair.value);
    }
    return products;
  }

  static Matrix gramOf(Support support) {
    Matrix gram = Matrix.identity(support.count(), true);
    Pair pair = new Pair();
    for (int j = 0; j < support.count(); j++) {
      for (int i = 0; i < j; i++) {
        pair.of(FreeAtom.of(support, i), FreeAtom.of(support, j));
        pair.putBoth(gram, i, j, pair.value, 1);
      }
    }
    return gram;
  }

  static Tangents tangents(Support support) {
    Matrix overlap = Matrix.zeros(support.count(), support.count(), true);
    Matrix gram = Matrix.zeros(support.count(), support.count(), true);
    Pair pair = new Pair();
    for (int j = 0; j < support.count(); j++) {
      for (int i = 0; i <= j; i++) {
        pair.of(FreeAtom.of(support, i), FreeAtom.of(support, j));
        pair.putBoth(overlap, i, j, pair.slope, -1);
        pair.putBoth(gram, i, j, -pair.bend, 1);
      }
    }
    return new Tangents(overlap, gram);
  }

  /** A workspace for e^(jφ), D, and its derivatives in the position. */
  private static final class Pair {
    private double re;
    private double im;
    private double value;
    private double slope;
    private double bend;

    void of(FreeAtom left, FreeAtom right) {
      Dirichlet a = Objects.requireNonNull(left.dirichlet());
      Dirichlet b = Objects.requireNonNull(right.dirichlet());
      double rows = left.columns().rows();
      double cos = b.cos * a.cos + b.sin * a.sin;
      double sin = b.sin * a.cos - b.cos * a.sin;
      re = b.centreCos * a.centreCos + b.centreSin * a.centreSin;
      im = b.centreSin * a.centreCos - b.centreCos * a.centreSin;
      if (Math.abs(rows * sin) < CLOSE) {
        near(rows, Math.asin(sin) * Math.signum(cos), cos < 0 && rows % 2 == 0 ? -1 : 1);
      } else {
        double over = 1 / sin;
        value = (b.wideSin * a.wideCos - b.wideCos * a.wideSin) * over / rows;
        slope = (b.wideCos * a.wideCos + b.wideSin * a.wideSin - value * cos) * over;
        bend = (1 - rows * rows) * value - 2 * slope * cos * over;
      }
      slope *= a.half;
      bend *= a.half * a.half;
    }

    /** By the series of sin u / u, for the numerator and the denominator. */
    private void near(double rows, double x, double sign) {
      double[] top = sinc(rows * x);
      double[] bottom = sinc(x);
      value = top[0] / bottom[0];
      slope = (rows * top[1] - value * bottom[1]) / bottom[0];
      bend = (rows * rows * top[2] - 2 * slope * bottom[1] - value * bottom[2]) / bottom[0];
      value *= sign;
      slope *= sign;
      bend *= sign;
    }

    /** With its first two derivatives. */
    private static double[] sinc(double u) {
      double[] sums = {1, 0, 0};
      double term = -1.0 / 6;
      for (int power = 2; Math.abs(term) > 1e-18; power += 2) {
        sums[0] += term * u * u;
        sums[1] += term * u * power;
        sums[2] += term * power * (power - 1);
        term *= -u * u / (power + 2) / (power + 3);
      }
      return sums;
    }

    void put(Matrix into, int i, int j, double size) {
      into.set(i, j, size * re, size * im);
    }

    /** And across the diagonal, for a function that is even or odd. */
    void putBoth(Matrix into, int i, int j, double size, int parity) {
      into.set(j, i, parity * size * re, -parity * size * im);
      put(into, i, j, size);
    }
  }
}
