package org.fbsbl.solver;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Readout;

/** What a solver found in one frame, in the units of the frame and the dictionary. */
public final class Estimate {
  private final Dictionary dictionary;
  private final Readout readout;
  private final List<Component> components;

  Estimate(Dictionary dictionary, Readout readout) {
    this.dictionary = dictionary;
    this.readout = readout;
    components = readout.blocks().stream().map(Component::new).toList();
  }

  /** The blocks that were kept, in ascending order. */
  public List<Component> components() {
    return components;
  }

  public int[] support() {
    return readout.support();
  }

  /** X̂, M × J, with zeros in the pruned blocks. */
  public Matrix weights() {
    return assemble(Component::weights, readout.complex());
  }

  /** The posterior variance of each weight, M × J. */
  public Matrix variances() {
    return assemble(Component::variances, false);
  }

  /** J. */
  public int snapshots() {
    return readout.snapshots();
  }

  /** For one sample: 1/λ. */
  public double noiseVariance() {
    return readout.noiseVariance();
  }

  /** ‖Y − ΦX̂‖² / ‖Y‖², or 0 for a frame of zeros. */
  public double residual() {
    return readout.residual();
  }

  /**
   * The evidence lower bound, up to a constant of the frame, for the algorithms that take a
   * hyperprior. Pruned blocks are left out.
   */
  public OptionalDouble elbo() {
    return readout.elbo();
  }

  public int iterations() {
    return readout.iterations();
  }

  /** False if the solver stopped at its iteration limit. */
  public boolean converged() {
    return readout.converged();
  }

  private Matrix assemble(Function<Component, Matrix> part, boolean complexPart) {
    Matrix all = Matrix.zeros(dictionary.columns(), snapshots(), complexPart);
    components.forEach(
        component ->
            all.setBlock(dictionary.blockStart(component.block()), 0, part.apply(component)));
    return all;
  }
}
