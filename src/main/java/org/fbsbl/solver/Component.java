package org.fbsbl.solver;

import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.manifold.Location;

/** One block that a solver kept. */
public final class Component {
  private final Readout.Block block;

  Component(Readout.Block block) {
    this.block = block;
  }

  /** Its index in the dictionary. */
  public int block() {
    return block.index();
  }

  /** The precision γ of its weights. */
  public double gamma() {
    return block.gamma();
  }

  /** The posterior mean, block size × J. */
  public Matrix weights() {
    return block.weights();
  }

  /** The posterior variance of each weight. */
  public Matrix variances() {
    return block.variancesBySnapshot();
  }

  /** The mean of those of one row. For the models; not public API. */
  public double meanVariance(int row) {
    return StatUtils.mean(block.variances().rowRange(row, 1).rowMajorRe());
  }

  /**
   * What it adds to the log marginal likelihood, less its penalty: negative if it is listed without
   * being significant. Only the adaptive schedule gives it, for sources and paths that are not a
   * dense fit.
   */
  public OptionalDouble logEvidence() {
    return block.logEvidence();
  }

  /** Empty for a block on the grid. For the models; not public API. */
  public Optional<Location> location() {
    return block.location();
  }
}
