package org.fbsbl.solver;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.fbsbl.linalg.Matrix;

/** What a solver found in one frame, in the units of the frame and the dictionary. */
public final class Estimate {
  private final Dictionary dictionary;
  private final int snapshots;
  private final boolean complex;
  private final List<Component> components;
  private final double noiseVariance;
  private final double residual;
  private final OptionalDouble elbo;
  private final int iterations;
  private final boolean converged;

  Estimate(
      Solution solution,
      List<Component> components,
      double noiseVariance,
      double residual,
      OptionalDouble elbo) {
    this.elbo = elbo;
    Problem problem = solution.posterior().support().problem();
    this.components = List.copyOf(components);
    this.noiseVariance = noiseVariance;
    this.residual = residual;
    dictionary = problem.dictionary();
    snapshots = problem.snapshots();
    complex = problem.isComplex();
    iterations = solution.iterations();
    converged = solution.converged();
  }

  /** The blocks that were kept, in ascending order. */
  public List<Component> components() {
    return components;
  }

  public int[] support() {
    return components.stream().mapToInt(Component::block).toArray();
  }

  /** X̂, M × J, with zeros in the pruned blocks. */
  public Matrix weights() {
    return assemble(Component::weights, complex);
  }

  /** The posterior variance of each weight, M × J. */
  public Matrix variances() {
    return assemble(Component::variances, false);
  }

  /** J. */
  public int snapshots() {
    return snapshots;
  }

  /** For one sample: 1/λ. */
  public double noiseVariance() {
    return noiseVariance;
  }

  /** ‖Y − ΦX̂‖² / ‖Y‖², or 0 for a frame of zeros. */
  public double residual() {
    return residual;
  }

  /**
   * The evidence lower bound, up to a constant of the frame, for the algorithms that take a
   * hyperprior. Pruned blocks are left out.
   */
  public OptionalDouble elbo() {
    return elbo;
  }

  public int iterations() {
    return iterations;
  }

  /** False if the solver stopped at its iteration limit. */
  public boolean converged() {
    return converged;
  }

  private Matrix assemble(Function<Component, Matrix> part, boolean complexPart) {
    Matrix all = Matrix.zeros(dictionary.columns(), snapshots, complexPart);
    components.forEach(
        component ->
            all.setBlock(dictionary.blockStart(component.block()), 0, part.apply(component)));
    return all;
  }
}
