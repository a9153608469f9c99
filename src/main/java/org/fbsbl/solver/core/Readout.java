package org.fbsbl.solver.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.dictionary.Covariance;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.noise.Diagnosis;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/**
 * A solution in the user's units, with the solver's scalings and rotations undone.
 *
 * @param blocks those that were kept, in ascending order
 * @param residual ‖Y − ΦX̂‖² / ‖Y‖²
 */
public record Readout(
    List<Block> blocks,
    int snapshots,
    boolean complex,
    double noiseVariance,
    double residual,
    OptionalDouble elbo,
    int iterations,
    boolean converged,
    Diagnosis diagnosis) {
  /**
   * One block's precision, the mean and variance of its weights, and its place if off the grid.
   *
   * @param variances with one column if all snapshots have the same
   */
  public record Block(
      int index,
      double gamma,
      Matrix weights,
      Matrix variances,
      Optional<Location> location,
      OptionalDouble logEvidence) {
    private Block scaled(double[] scales) {
      return new Block(
          index,
          gamma,
          weights.withColumnsScaled(scales),
          variancesBySnapshot().withColumnsScaled(scales).withColumnsScaled(scales),
          location,
          logEvidence);
    }

    public Matrix variancesBySnapshot() {
      return variances.columns() == weights.columns()
          ? variances
          : variances.times(RowNoise.ones(weights.columns()).adjoint());
    }
  }

  public static Readout of(Solution solution) {
    Posterior posterior = solution.posterior();
    Support support = posterior.support();
    Problem problem = support.problem();
    Matrix weights = problem.bySnapshot(posterior.weights());
    List<Block> blocks = new ArrayList<>();
    for (int member = 0; member < support.count(); member++) {
      if (!support.atom(member).isListed()) {
        continue;
      }
      int block = support.atom(member).block();
      double unit = problem.scale() / support.atom(member).scale(problem.basis());
      Matrix own = weights.rowRange(support.offset(member), support.atom(member).size());
      blocks.add(
          new Block(
              block,
              posterior.ridge(member) * solution.noisePrecision() / unit / unit,
              problem.basis().transform(block).times(own).scaled(unit),
              variances(posterior, member).scaled(unit / solution.noisePrecision() * unit),
              solution.locations().isEmpty()
                  ? Optional.empty()
                  : Optional.of(solution.locations().get(member)),
              solution.logEvidences().isEmpty()
                  ? OptionalDouble.empty()
                  : OptionalDouble.of(solution.logEvidences().get(member))));
    }
    blocks.sort(Comparator.comparingInt(Block::index));
    return new Readout(
        blocks,
        problem.snapshots(),
        problem.isComplex(),
        Objects.requireNonNullElse(
            problem.noise().variance(),
            problem.scale() / solution.noisePrecision() * problem.scale()),
        problem.energy() == 0 ? 0 : posterior.residualEnergy() / problem.energy(),
        solution.elbo(),
        solution.iterations(),
        solution.converged(),
        Diagnosis.sound(problem.noise().shape().isWhite() ? NoiseModel.WHITE : NoiseModel.GIVEN));
  }

  /**
   * For a frame that was cleaned before it was solved: its columns had been divided by {@code
   * scales}.
   */
  public Readout restored(double @Nullable [] scales, double rawResidual, Diagnosis found) {
    return new Readout(
        scales == null ? blocks : blocks.stream().map(block -> block.scaled(scales)).toList(),
        snapshots,
        complex,
        noiseVariance,
        rawResidual,
        elbo,
        iterations,
        converged,
        found);
  }

  /** For a frame that was solved in the columns of its root. */
  public Readout bySnapshot(Root frame) {
    return with(
        block ->
            new Block(
                block.index,
                block.gamma,
                frame.bySnapshot(block.weights),
                block.variances,
                block.location,
                block.logEvidence),
        frame instanceof SampleCovariance given ? given.standIn().columns() : snapshots);
  }

  /** For a frame that is the solved one times a real matrix with one entry in each column. */
  public Readout times(Matrix spread) {
    Matrix squares =
        spread.withColumnsScaled(Arrays.stream(spread.columnEnergies()).map(Math::sqrt).toArray());
    return with(
        block ->
            new Block(
                block.index,
                block.gamma,
                block.weights.times(spread),
                block.variancesBySnapshot().times(squares),
                block.location,
                block.logEvidence),
        spread.columns());
  }

  private Readout with(UnaryOperator<Block> change, int columns) {
    return new Readout(
        blocks.stream().map(change).toList(),
        columns,
        complex,
        noiseVariance,
        residual,
        elbo,
        iterations,
        converged,
        diagnosis);
  }

  public int[] support() {
    return blocks.stream().mapToInt(Block::index).toArray();
  }

  /** The diagonal of T Σ Tᴴ in each lane, mixed into snapshots by |U|². */
  private static Matrix variances(Posterior posterior, int member) {
    Support support = posterior.support();
    Problem problem = support.problem();
    Matrix transform = problem.basis().transform(support.atom(member).block());
    Covariance covariance = problem.snapshotCovariance();
    Matrix variances =
        Matrix.zeros(transform.rows(), covariance == null ? 1 : problem.snapshots(), false);
    for (int lane = 0; lane < problem.lanes().size(); lane++) {
      Matrix half = transform.times(posterior.covariance(lane, member));
      double[] diagonal = Entries.rowProducts(half, transform);
      for (int i = 0; i < half.rows(); i++) {

        for (int snapshot = 0; snapshot < variances.columns(); snapshot++) {
          double share = covariance == null ? 1 : covariance.axes().power(snapshot, lane);
          variances.add(i, snapshot, share * Math.max(0, diagonal[i]), 0);
        }
      }
    }
    return variances;
  }
}
