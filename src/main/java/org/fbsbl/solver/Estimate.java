package org.fbsbl.solver;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.noise.Finding;
import org.jspecify.annotations.Nullable;

/** What a solver found in one frame, in the units of the frame and the dictionary. */
public final class Estimate {
  private final Dictionary dictionary;
  private final Readout readout;
  private final @Nullable Estimate dense;
  private final List<Component> components;

  Estimate(Dictionary dictionary, Readout readout) {
    this(dictionary, readout, null);
  }

  Estimate(Dictionary dictionary, Readout readout, @Nullable Estimate dense) {
    this.dense = dense;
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

  /** The rows that were dead, far noisier than the rest, or held outliers, in ascending order. */
  public int[] suspectRows() {
    return readout.diagnosis().suspects(Finding.Place.ROW);
  }

  /** The same for the columns. */
  public int[] suspectColumns() {
    return readout.diagnosis().suspects(Finding.Place.COLUMN);
  }

  /** The one that the frame was solved under, which is never {@link NoiseModel#AUTO}. */
  public NoiseModel noiseModel() {
    return readout.diagnosis().noiseModel();
  }

  /**
   * How far the sources' wavefronts are from the model's, as a share of their power; empty if the
   * frame cannot tell.
   */
  public OptionalDouble modelErrorDb() {
    return readout.diagnosis().modelError().stream().map(share -> 10 * Math.log10(share)).findAny();
  }

  /** For the tables; not public API. */
  public List<Finding> findings() {
    return readout.diagnosis().findings();
  }

  /**
   * For a diffuse channel at an array, whose components are only its specular paths: all of it,
   * delay by delay. For the models; not public API.
   */
  public Optional<Estimate> denseMultipath() {
    return Optional.ofNullable(dense);
  }

  /** For one sample of a typical sound row: 1/λ. */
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
