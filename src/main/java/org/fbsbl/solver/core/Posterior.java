package org.fbsbl.solver.core;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;

/** The Gaussian q(x) over the blocks that are not pruned. */
public interface Posterior {
  /** From the prior variances 1/γ of all the dictionary's blocks. */
  static Posterior of(Support support, double[] variances, double noisePrecision) {
    double[] ridges = new double[support.count()];
    Arrays.setAll(
        ridges,
        member ->
            Math.max(
                FixedPoints.MIN_RIDGE,
                1 / (noisePrecision * variances[support.atom(member).block()])));
    return withRidges(support, ridges);
  }

  /** In whichever form is cheaper. */
  static Posterior withRidges(Support support, double[] ridges) {

    return support.width() > 1.4 * support.problem().rows()
        ? new WidePosterior(support, ridges)
        : ActiveSet.of(support, ridges);
  }

  Support support();

  /** Q = ‖Y − Ψ X̂‖² + Σ αᵢ x̂ᵢᴴ D x̂ᵢ, which is yᴴ C⁻¹ y / λ. */
  double misfit();

  /** ln det(λ C), over all snapshots. */
  double complexity();

  /** ln p(Y | γ, λ) at the best λ for these ridges, up to a constant. */
  default double logEvidence() {
    return support().problem().level().logLikelihood(misfit())
        - support().problem().rho() * complexity();
  }

  /** α = γ / λ. */
  double ridge(int member);

  /** The mean x̂, with one row for each column of the support. */
  Matrix weights(int lane);

  /** The lanes' weights side by side. */
  default Matrix weights() {
    return Matrix.beside(
        support().width(),
        IntStream.range(0, support().problem().lanes().size()).mapToObj(this::weights).toList());
  }

  /** λ Σ̂ᵢ, the covariance of a member's weights in units of the noise variance. */
  Matrix covariance(int lane, int member);

  /** The diagonal of that. */
  double[] variances(int lane, int member);

  /** Y − Ψ X̂, from the data. */
  default Matrix residual(int lane) {
    Matrix data = support().problem().lanes().get(lane).data();
    Matrix residual = Matrix.ofColumns(data, 0, data.columns(), support().problem().isComplex());
    support().subtract(weights(lane), residual);
    return residual;
  }

  /** ‖Y − Ψ X̂‖², from the data. */
  default double residualEnergy() {
    double sum = 0;
    for (int lane = 0; lane < support().problem().lanes().size(); lane++) {
      sum += residual(lane).energy();
    }
    return sum;
  }

  /** x̂ᵢᴴ D x̂ᵢ. */
  default double meanEnergy(int member) {
    List<Lane> lanes = support().problem().lanes();
    double sum = 0;
    for (int lane = 0; lane < lanes.size(); lane++) {
      double energy =
          weights(lane).rowEnergy(support().offset(member), support().atom(member).size());
      sum += energy / lanes.get(lane).variance();
    }
    return sum;
  }

  /** Σ (1 − γ Σ̂) over a member's weights: how many of them the data determine, not the prior. */
  double determined(int member);

  default double determined() {
    double sum = 0;
    for (int member = 0; member < support().count(); member++) {
      sum += determined(member);
    }
    return sum;
  }

  /** ⟨‖Y − Ψ X‖²⟩ = ‖Y − Ψ X̂‖² + tr(Ψᴴ Ψ Σ̂). */
  default double expectedError(double noisePrecision) {
    return residualEnergy() + determined() / noisePrecision;
  }

  /** The λ that is consistent with this posterior. */
  default double settledNoisePrecision() {
    return support().problem().level().settledPrecision(residualEnergy(), determined());
  }
}
