package org.fbsbl.solver.wideband;

import java.util.Arrays;
import org.fbsbl.linalg.BeamBank;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.noise.NoiseShape;

/** The grid of one band under some noise: its whitened responses, at unit norm. */
record Steering(NoiseShape shape, BeamBank beams) {
  static Steering of(NoiseShape shape, Matrix responses) {
    Matrix columns = shape.whiten(responses);
    return new Steering(
        shape,
        new BeamBank(
            columns.withColumnsScaled(
                Arrays.stream(columns.columnEnergies())
                    .map(energy -> 1 / Math.sqrt(energy + Double.MIN_NORMAL))
                    .toArray())));
  }
}
