package org.fbsbl.solver;

import org.fbsbl.linalg.Matrix;

/** One block that a solver kept. */
public final class Component {
  private final int block;
  private final double gamma;
  private final Matrix weights;
  private final Matrix variances;

  Component(int block, double gamma, Matrix weights, Matrix variances) {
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
}
