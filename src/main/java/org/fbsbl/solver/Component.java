package org.fbsbl.solver;

import java.util.Optional;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** One block that a solver kept. */
public final class Component {
  private final int block;
  private final double gamma;
  private final Matrix weights;
  private final Matrix variances;

  private final @Nullable Location location;

  /** Where on its manifold a block was moved to, and the standard deviation of that. */
  public record Location(double position, double deviation) {}

  Component(
      int block, double gamma, Matrix weights, Matrix variances, @Nullable Location location) {
    this.location = location;
    this.block = block;
    this.gamma = gamma;
    this.weights = weights;
    this.variances = variances;
  }

  /** Its index in the dictionary. */
  public int block() {
    return block;
  }

  /** The precision γ of its weights. */
  public double gamma() {
    return gamma;
  }

  /** The posterior mean, block size × J. */
  public Matrix weights() {
    return weights;
  }

  /** The posterior variance of each weight. */
  public Matrix variances() {
    return variances;
  }

  /** Empty for a block on the grid. For the models; not public API. */
  public Optional<Location> location() {
    return Optional.ofNullable(location);
  }
}
