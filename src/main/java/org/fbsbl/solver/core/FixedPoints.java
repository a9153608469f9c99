package org.fbsbl.solver.core;

import org.fbsbl.solver.Hyperprior;

/**
 * The fixed points of one block's update α ← f(α), and the limit that Theorem 1 picks among them.
 *
 * <p>The paper's polynomial has degree 2d, and its coefficients overflow or cancel. This class
 * walks along φ = ln(f/α) over ln α instead. Each step is one that a bound on φ′ or φ″ proves free
 * of roots, so it skips none, however close they lie, and it converges on the next as Newton's
 * does.
 */
public final class FixedPoints {
  public static final double PRUNED = Double.POSITIVE_INFINITY;

  /** Keeps the factor of twin columns clear of rounding error. */
  public static final double MIN_RIDGE = 1e-14;

  private static final double MAX_RIDGE_OVER_PRECISION = 1e14;
  private static final double CONVERGED_STEP = 1e-8;
  private static final double PAST_ROOT = 1e-6;
  private static final int MAX_STEPS = 2000;

  private final BlockEvidence block;
  private final double noisePrecision;
  private final double rho;
  private final Hyperprior prior;
  private final double shape;
  private final double chi;
  private double energy;
  private double trace;
  private double largest;

  // Set by evaluate(): φ, φ′, a bound on |φ″|, and whether f(α) > α for every larger α.
  private double value;
  private double slope;
  private double curvature;
  private boolean diverges;

  /**
   * @param prior in units of the ridge
   * @param chi only fixed points with f′ < χ count
   */
  public FixedPoints(
      BlockEvidence block, double noisePrecision, double rho, Hyperprior prior, double chi) {
    this.block = block;
    this.noisePrecision = noisePrecision;
    this.rho = rho;
    this.prior = prior;
    this.chi = chi;
    shape = GeneralizedInverseGaussian.posteriorShape(prior, rho, block.size);
    for (int l = 0; l < block.modes; l++) {
      energy += noisePrecision * block.energies[l];
      trace += block.multiplicity * block.precisions[l];
      largest = Math.max(largest, block.precisions[l]);
    }
  }

  /** min 𝒢, or {@link #PRUNED} if there is no fixed point. */
  public double smallest() {
    if (block.modes == 0) {
      return PRUNED;
    }
    double start = belowAll();
    evaluate(start);
    return value <= 0 && slope + 1 < chi ? start : firstAccepted(start, 1);
  }

  /** Theorem 1: the limit of the updates that start at {@code ridge}, which may be infinite. */
  public double limitFrom(double ridge) {
    if (block.modes == 0) {
      return PRUNED;
    }
    double start = ridge == PRUNED ? aboveAll() : ridge;
    evaluate(start);
    return firstAccepted(start, value > 0 ? 1 : -1);
  }

  /** The first fixed point from an evaluated start, up or down, that passes the threshold χ. */
  private double firstAccepted(double start, int direction) {
    double root = next(start, direction);
    while (root != PRUNED && root > MIN_RIDGE && chi < 1 && slope + 1 >= chi) {
      double past = root * (1 + direction * PAST_ROOT);
      evaluate(past);
      root = next(past, direction);
    }
    return root;
  }

  private double next(double start, int direction) {
    double lowest = direction < 0 ? belowAll() : 0;
    double side = value > 0 ? 1 : -1;
    double ridge = start;
    for (int steps = 0; steps < MAX_STEPS && side * value > 0; steps++) {
      if (direction > 0 ? diverges : side > 0 && ridge < lowest) {
        return PRUNED;
      }
      double step = safeStep(side * value, side * direction * slope);
      ridge *= Math.exp(direction * step);
      if (ridge < MIN_RIDGE) {
        return side < 0 ? MIN_RIDGE : PRUNED;
      }
      if (step < CONVERGED_STEP) {
        break;
      }
      evaluate(ridge);
    }
    return ridge;
  }

  /**
   * How far |φ| stays positive. |φ′| ≤ 1 everywhere. The bound on |φ″| grows by e^(2Δ) at most, so
   * over Δ ≤ ½ a parabola with 1.5 times its curvature lies below |φ|.
   */
  private double safeStep(double height, double rise) {
    double bend = 1.5 * curvature;
    double root = Math.sqrt(rise * rise + 2 * bend * height);
    double parabola = rise < 0 ? 2 * height / (root - rise) : (root + rise) / bend;
    return Math.max(height, Math.min(parabola, 0.5));
  }

  /** With u = p/(α + p) and t = λ|r|²/p: α⟨xᴴ D x⟩ = d + h, where h = Σ t u (1 − u) − u. */
  private void evaluate(double ridge) {
    double signal = 0;
    double determined = 0;
    double free = block.unseen;
    double derivative = 0;
    double bound = 0;
    for (int l = 0; l < block.modes; l++) {
      double inverse = 1 / (ridge + block.precisions[l]);
      double u = block.precisions[l] * inverse;
      double rest = ridge * inverse;
      double term = noisePrecision * block.energies[l] * inverse * rest;
      double spread = block.multiplicity * u * rest;
      signal += term;
      determined += block.multiplicity * u;
      free += block.multiplicity * rest;
      derivative += term * (u - rest) + spread;
      bound += term + spread;
    }
    double moment = signal + free;
    // slack = 1 + d ln f / d ln⟨xᴴ D x⟩, which is 0 for rows iv and v.
    double slack;
    if (prior.b() == 0) {
      double linear = prior.a() * ridge / 2;
      double excess = (rho * (signal - determined) + linear - prior.c()) / shape;
      value =
          Math.abs(excess) < 0.5 ? -Math.log1p(excess) : Math.log(shape / (rho * moment + linear));
      slack = linear / (rho * moment + linear);
    } else {
      GeneralizedInverseGaussian posterior =
          GeneralizedInverseGaussian.posterior(prior, rho, block.size, moment / ridge);
      value = Math.log(posterior.mean() / ridge);
      slack =
          Math.max(0, 1 - rho * moment / ridge * posterior.mean() * posterior.relativeVariance());
    }
    slope = -slack - (1 - slack) * derivative / moment;
    curvature = bound / moment * (1 + bound / moment) + 4 * slack;
    // h ≤ λ‖r‖²/α − Σu, and α Σu grows with α.
    diverges =
        prior.canPrune()
            && (energy <= ridge * (prior.c() / rho + determined)
                || ridge > MAX_RIDGE_OVER_PRECISION * largest);
  }

  /** A ridge below every fixed point, from f ≥ ĉ / (ρ⟨xᴴ D x⟩ + a/2) and ⟨xᴴ D x⟩ at α = 0. */
  private double belowAll() {
    double seen = 0;
    for (int l = 0; l < block.modes; l++) {
      double p = block.precisions[l];
      seen += (block.multiplicity + noisePrecision * block.energies[l] / p) / p;
    }
    return Math.max(MIN_RIDGE, (shape - rho * block.unseen) / (rho * seen + prior.a() / 2));
  }

  /** A ridge above every fixed point. For c = 0, αh ≥ λ‖r‖² (1 − 2 max p / α) − Σp. */
  private double aboveAll() {
    double far = 1e9 * largest;
    boolean jeffreys = prior.equals(Hyperprior.JEFFREYS);
    return jeffreys && energy > trace
        ? Math.min(far, 2 * largest * energy / (energy - trace))
        : far;
  }
}
