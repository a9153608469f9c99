package org.fbsbl.model.channel;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.PhaseRamp;
import org.fbsbl.solver.manifold.Phasors;

/** The frequencies at which a channel H(f) = Σ a exp(−j2π f τ) is seen. */
public record Subcarriers(double[] frequenciesHz) implements Serializable {
  private static final int MAX_SUBDIVISION = 16;

  public static Subcarriers even(double start, double step, int count) {
    return new Subcarriers(IntStream.range(0, count).mapToDouble(i -> start + i * step).toArray());
  }

  /** Its position is the delay τ in seconds. */
  public Manifold manifold() {
    double[] rates =
        Arrays.stream(frequenciesHz).map(frequency -> -2 * Math.PI * frequency).toArray();
    return new PhaseRamp(rates, Phasors.unitGains(rates.length));
  }

  /** The period of H in τ: one over the spacing that all share, or else over the mean spacing. */
  public double unambiguousDelay() {
    double[] sorted = Arrays.stream(frequenciesHz).sorted().distinct().toArray();
    if (sorted.length < 2) {
      throw new IllegalArgumentException("a channel needs two or more different frequencies");
    }
    double span = sorted[sorted.length - 1] - sorted[0];
    double closest =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .min()
            .orElseThrow();
    for (int parts = 1; parts <= MAX_SUBDIVISION; parts++) {
      double spacing = span / Math.round(span / closest * parts);
      if (Arrays.stream(sorted)
          .allMatch(f -> Math.abs(Math.IEEEremainder(f - sorted[0], spacing)) < 1e-3 * spacing)) {
        return 1 / spacing;
      }
    }
    return (sorted.length - 1) / span;
  }
}
