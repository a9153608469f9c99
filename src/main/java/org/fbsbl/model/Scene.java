package org.fbsbl.model;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.fbsbl.linalg.Matrix;

/** A recipe for random frames. */
public interface Scene extends Serializable {
  /** The same seed and index give the same frame, wherever and in whatever order it is drawn. */
  default Draw draw(long seed, long index) {
    return draw(new SeededRandom(seed, index));
  }

  Draw draw(SeededRandom random);

  /** Changed, band by band if it has several. */
  default Scene inEachBand(UnaryOperator<Scene> change) {
    return change.apply(this);
  }

  /** The dictionary that a job needs for its frames, if the scene has drawn one. */
  default Optional<Matrix> dictionary() {
    return Optional.empty();
  }

  /** The coherence of an isotropic field between the rows, if they are sensors in space. */
  default Optional<Matrix> diffuseCoherence() {
    return Optional.empty();
  }

  /** The errors in the rows' gains and phases, if the scene has drawn some for all its frames. */
  default Optional<Matrix> gainErrors() {
    return Optional.empty();
  }

  /**
   * A frame, and the truth behind it that a frame does not hold.
   *
   * @param signal the samples without noise or faults
   * @param positions the sources or paths on their manifold, one after the other; empty for a
   *     linear scene
   * @param amplitudes one row for each position, or the weights of a linear scene
   */
  record Draw(
      Frame frame, Matrix signal, double noiseVariance, double[] positions, Matrix amplitudes) {}
}
