package org.fbsbl.solver;

import java.io.Serializable;

/**
 * The generalized inverse Gaussian density p(γ) ∝ γ^(c−1) exp(−(aγ + b/γ)/2) of a block's
 * precision. Only a = 0 with c ≥ 0 can prune a block.
 */
public record Hyperprior(double a, double b, double c) implements Serializable {
  /** Row v of the paper's Table I. */
  public static final Hyperprior JEFFREYS = power(0);

  public Hyperprior {
    if (!(a >= 0 && b >= 0 && Double.isFinite(a + b + c))) {
      throw new IllegalArgumentException(
          "a prior needs finite a ≥ 0, b ≥ 0 and c, but has a = "
              + a
              + ", b = "
              + b
              + ", c = "
              + c);
    }
  }

  /** Row iv: p(γ) ∝ γ^(c−1). A larger c prunes more. */
  public static Hyperprior power(double c) {
    return new Hyperprior(0, 0, c);
  }

  /** Whether a block's precision can grow without bound under it. */
  public boolean canPrune() {
    return a == 0 && c >= 0;
  }

  /** The same prior for γ / unit. */
  Hyperprior inUnitsOf(double unit) {
    return a == 0 && b == 0 ? this : new Hyperprior(a * unit, b / unit, c);
  }

  /** The shape ĉ = c + ρd of the proxy density q(γ). */
  double posteriorShape(double rho, double size) {
    if (b == 0 && c + rho * size <= 0) {
      throw new IllegalArgumentException(
          "with b = 0 the prior's c must exceed −ρd = " + -rho * size + ", but is " + c);
    }
    return c + rho * size;
  }

  /** The proxy density q(γ) of a block of the given size with ⟨xᴴ D x⟩ = {@code energy}. */
  GeneralizedInverseGaussian posterior(double rho, double size, double energy) {
    return GeneralizedInverseGaussian.of(2 * rho * energy + a, b, posteriorShape(rho, size));
  }
}
