package org.fbsbl.simulate;

import java.io.Serializable;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;

/** A recipe for random frames. */
public sealed interface Scene extends Serializable permits GaussianScene, ArrayScene, ChannelScene {
  /** The same seed and index give the same frame, wherever and in whatever order it is drawn. */
  default Draw draw(long seed, long index) {
    return draw(new Dice(seed, index));
  }

  Draw draw(Dice dice);

  /**
   * A frame, and the truth behind it that a frame does not hold.
   *
   * @param positions the sources or paths on their manifold; empty for a linear scene
   * @param amplitudes one row for each position, or the weights of a linear scene
   */
  record Draw(Frame frame, double noiseVariance, double[] positions, Matrix amplitudes) {}
}
