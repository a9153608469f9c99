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
}
