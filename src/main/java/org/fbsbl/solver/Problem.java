package org.fbsbl.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fbsbl.linalg.Blas;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** One frame in the solver's units. */
final class Problem {
  private final Dictionary dictionary;
  private final Basis basis;
  private final Observation observation;
  private final double scale;
  private final @Nullable Covariance snapshotCovariance;
  private final List<Lane> lanes = new ArrayList<>();
  private final List<Matrix> matched = new ArrayList<>();
  private final @Nullable Matrix mixing;
  private final double energy;
  private final OptionalDouble knownNoiseVariance;
  private final Noise noise;

  Problem(Dictionary dictionary, Observation observation, Settings settings) {
    Matrix y = observation.data();
    if (y.rows() != dictionary.rows()) {
      throw new IllegalArgumentException(
          "the dictionary has " + dictionary.rows() + " rows, but the frame has " + y.rows());
    }
    this.dictionary = dictionary;
    this.observation = observation;
    basis = dictionary.basis();
    double amplitude = y.norm() / Math.sqrt((double) y.rows() * y.columns());
    boolean silent = amplitude < Double.MIN_NORMAL;
    scale = silent ? 1 : amplitude;
    Matrix data = y.scaled(1 / scale);

    snapshotCovariance = dictionary.snapshotCovariance(y.columns());
    if (snapshotCovariance == null) {
      mixing = y.columns() > 2 * y.rows() && !silent ? rowSpace(data) : null;
      lanes.add(new Lane(mixing == null ? data : data.times(mixing), 1, y.columns()));
    } else {
      // A row of X, as a column vector x, becomes Uᴴ x.
      mixing = snapshotCovariance.axes().conjugate();
      Matrix rotated = data.times(mixing);
      for (int j = 0; j < y.columns(); j++) {
        lanes.add(new Lane(rotated.columnRange(j, 1), snapshotCovariance.variances()[j]));
      }
    }

    energy = silent ? 0 : (lanes.size() == 1 ? lanes.get(0).data() : data).energy();
    double rho = lanes.get(0).data().isComplex() || basis.columns().isComplex() ? 1 : 0.5;
    knownNoiseVariance =
        observation.noiseVariance().isEmpty() && settings.noiseVariance != null
            ? OptionalDouble.of(settings.noiseVariance)
            : observation.noiseVariance();
    noise =
        new Noise(
            rho,
            rho * y.rows() * y.columns() + settings.noiseShape,
            settings.noiseRate / scale / scale,
            knownNoiseVariance.isPresent()
                ? OptionalDouble.of(scale / knownNoiseVariance.getAsDouble() * scale)
                : OptionalDouble.empty());
  }

  /**
   * N orthonormal columns Q with Y = Y Q Qᴴ. Independent snapshots enter only through Y Yᴴ, so the
   * N columns of Y Q can stand for all J.
   */
  private static Matrix rowSpace(Matrix data) {
    return InverseFactor.of(Blas.gram(data.adjoint()), 1e-14 * data.energy())
        .whiten(data)
        .adjoint();
  }

  /** From the lanes' weights side by side to one column for each snapshot. */
  Matrix bySnapshot(Matrix weights) {
    return mixing == null ? weights : weights.times(mixing.adjoint());
  }

  /** Computes Ψᴴ Y for frames that share a dictionary, in one product. */
  static void matchAll(List<Problem> problems) {
    List<Matrix> data = new ArrayList<>();
    problems.forEach(problem -> problem.lanes.forEach(lane -> data.add(lane.data())));
    Basis basis = problems.get(0).basis;
    Matrix all = basis.matchedFilter(Matrix.beside(basis.rows(), data));
    int column = 0;
    for (Problem problem : problems) {
      for (Lane lane : problem.lanes) {
        int width = lane.data().columns();
        problem.matched.add(Matrix.ofColumns(all, column, width, problem.isComplex()));
        column += width;
      }
    }
  }

  /** Ψᴴ Y. */
  Matrix matched(int lane) {
    if (matched.isEmpty()) {
      matchAll(List.of(this));
    }
    return matched.get(lane);
  }

  Dictionary dictionary() {
    return dictionary;
  }

  Basis basis() {
    return basis;
  }

  Observation observation() {
    return observation;
  }

  List<Lane> lanes() {
    return lanes;
  }

  @Nullable Covariance snapshotCovariance() {
    return snapshotCovariance;
  }

  Noise noise() {
    return noise;
  }

  /** In the user's units. */
  OptionalDouble knownNoiseVariance() {
    return knownNoiseVariance;
  }

  double rho() {
    return noise.rho();
  }

  boolean isComplex() {
    return noise.rho() == 1;
  }

  int rows() {
    return basis.rows();
  }

  int snapshots() {
    return observation.data().columns();
  }

  /** ‖Y‖²: NJ, or 0 for a frame of zeros. */
  double energy() {
    return energy;
  }

  /** The user's Y over the solver's. */
  double scale() {
    return scale;
  }

  /** The user's γ over the solver's. */
  double precisionUnit(int block) {
    double ratio = basis.scale(block) / scale;
    return ratio * ratio;
  }
}
