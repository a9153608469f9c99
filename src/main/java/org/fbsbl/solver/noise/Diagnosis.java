package org.fbsbl.solver.noise;

import java.util.List;
import java.util.OptionalDouble;
import org.fbsbl.solver.NoiseModel;

/**
 * What a solver found wrong with a frame.
 *
 * @param modelError the sources' wavefronts' distance from the model's, as a share of their power
 */
public record Diagnosis(NoiseModel noiseModel, List<Finding> findings, OptionalDouble modelError) {
  public static Diagnosis sound(NoiseModel noiseModel) {
    return new Diagnosis(noiseModel, List.of(), OptionalDouble.empty());
  }

  public int[] suspects(Finding.Place place) {
    return findings.stream()
        .filter(finding -> finding.kind().place() == place)
        .mapToInt(Finding::index)
        .distinct()
        .sorted()
        .toArray();
  }
}
