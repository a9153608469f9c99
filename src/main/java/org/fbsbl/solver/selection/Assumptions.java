package org.fbsbl.solver.selection;

import java.util.List;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.adaptive.DenseRival;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.fault.Fault;
import org.jspecify.annotations.Nullable;

/**
 * What all hypotheses about one frame have in common.
 *
 * @param faults the kinds that may be there
 * @param array whether the blocks are point sources, whose {@link Mismatch} is scored
 * @param redundancy how many samples hold as much as one independent sample
 * @param rival the dense fit, where the goal allows one
 */
public record Assumptions(
    SearchOptions options,
    NoiseModel noiseModel,
    List<Fault> faults,
    boolean array,
    double redundancy,
    @Nullable DenseRival rival) {
  /** Whether the array's response and the shape of the noise are in doubt. */
  boolean doubtsModel() {
    return array && noiseModel != NoiseModel.WHITE;
  }
}
