package org.fbsbl.solver.core;

import org.apache.commons.numbers.gamma.LogGamma;
import org.fbsbl.solver.Hyperprior;

/**
 * What the solvers need of the density ∝ γ^(c−1) exp(−(aγ + b/γ)/2).
 *
 * @param relativeVariance the variance over the squared mean
 * @param logNormalizer the logarithm of that expression's integral
 */
public record GeneralizedInverseGaussian(
    double mean, double relativeVariance, double logNormalizer) {
  private static final double NEGLIGIBLE_EXPONENT = -45;

  /** The proxy density q(γ) of a block of the given size with ⟨xᴴ D x⟩ = {@code energy}. */
  public static GeneralizedInverseGaussian posterior(
      Hyperprior prior, double rho, double size, double energy) {
    return of(2 * rho * energy + prior.a(), prior.b(), posteriorShape(prior, rho, size));
  }

  /** Its shape ĉ = c + ρd. */
  static double posteriorShape(Hyperprior prior, double rho, double size) {
    if (prior.b() == 0 && prior.c() + rho * size <= 0) {
      throw new IllegalArgumentException(
          "with b = 0 the prior's c must exceed −ρd = " + -rho * size + ", but is " + prior.c());
    }
    return prior.c() + rho * size;
  }

  /** The same prior for γ / unit. */
  public static Hyperprior inUnitsOf(double unit, Hyperprior prior) {
    return prior.a() == 0 && prior.b() == 0
        ? prior
        : new Hyperprior(prior.a() * unit, prior.b() / unit, prior.c());
  }

  static GeneralizedInverseGaussian of(double a, double b, double c) {
    return b == 0
        ? new GeneralizedInverseGaussian(2 * c / a, 1 / c, LogGamma.value(c) - c * Math.log(a / 2))
        : byQuadrature(a, b, c);
  }

  /**
   * The moments are ratios of Bessel functions K, which overflow for large orders. With γ = √(b/a)
   * eᵗ they are also integrals of exp(ct − z cosh t), z = √(ab), for which the trapezoid rule
   * reaches machine precision in a hundred points or so.
   */
  private static GeneralizedInverseGaussian byQuadrature(double a, double b, double c) {
    double z = Math.sqrt(a) * Math.sqrt(b);
    double curvature = Math.hypot(c, z);
    // z e^(±t) / 2 at the mode, where z sinh t = c; the smaller one is taken from their product.
    double larger = (curvature + Math.abs(c)) / 2;
    double rising = c >= 0 ? larger : z / 4 * (z / larger);
    double falling = c >= 0 ? z / 4 * (z / larger) : larger;
    double step = Math.min(0.2, 0.5 / Math.sqrt(curvature));
    double mass = 0;
    double first = 0;
    double second = 0;
    for (int direction = -1; direction <= 1; direction += 2) {
      for (int i = Math.max(direction, 0); Math.abs(i * step) < 350; i += direction) {
        double t = i * step;
        double exponent = c * t - rising * Math.expm1(t) - falling * Math.expm1(-t);
        if (exponent + 2 * Math.max(t, 0) < NEGLIGIBLE_EXPONENT) {
          break;
        }
        mass += Math.exp(exponent);
        first += Math.exp(exponent + t);
        second += Math.exp(exponent + 2 * t);
      }
    }
    double mode = c >= 0 ? 2 * larger / a : b / (2 * larger);
    return new GeneralizedInverseGaussian(
        mode * first / mass,
        second / first * (mass / first) - 1,
        c * Math.log(mode) - curvature + Math.log(mass * step));
  }
}
