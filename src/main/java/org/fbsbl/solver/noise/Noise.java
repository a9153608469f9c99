package org.fbsbl.solver.noise;

import java.io.Serializable;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What is assumed of a frame's noise, in the user's units.
 *
 * @param imputed how many samples were filled in or fitted beforehand, and so hold no noise
 * @param variance of one sample, if it is known
 * @param priorShape the paper's ε, of the Gamma prior on the precision
 * @param priorRate the paper's η
 */
public record Noise(
    NoiseShape shape,
    double imputed,
    @Nullable Double variance,
    double priorShape,
    double priorRate)
    implements Serializable {
  public static final Noise UNKNOWN = new Noise(NoiseShape.white(), 0, null, 0, 0);

  public Noise withShape(NoiseShape other, double noiseless) {
    return new Noise(other, noiseless, variance, priorShape, priorRate);
  }

  public Noise withVariance(double known) {
    return new Noise(shape, imputed, known, priorShape, priorRate);
  }

  public Noise withPrior(double epsilon, double eta) {
    return new Noise(shape, imputed, variance, epsilon, eta);
  }

  /** For so many samples, which have been divided by {@code scale}. */
  public NoiseLevel level(double rho, double samples, double scale) {
    return new NoiseLevel(
        rho,
        rho * Math.max(1, samples - imputed) + priorShape,
        priorRate / scale / scale,
        variance == null ? OptionalDouble.empty() : OptionalDouble.of(scale / variance * scale));
  }
}
