package org.fbsbl.solver.fault;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.noise.NoiseShape;
import org.fbsbl.solver.noise.RowCorrelation;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/**
 * Noise that the rows share: an isotropic field, or a correlation that falls from neighbour to
 * neighbour. Its one parameter has the best restricted likelihood, that of what the fit leaves.
 *
 * @param forced whether the user has asked for the field, so that it has no price and no rival
 */
public record CorrelatedNoise(boolean forced) implements Explanation {
  /** Beyond this, noise that neighbours share is a source at broadside. */
  private static final double MOST_COEFFICIENT = 0.95;

  /** The field is searched for up to e⁷, or 30 dB, above the sensors' own noise. */
  private static final double MOST_LOG_RATIO = 7;

  private static final double WORTH_A_LOOK = 3.5;

  private static final int MAX_EVALUATIONS = 100;

  private record Candidate(@Nullable RowCorrelation correlation, double logLikelihood) {}

  @Override
  public boolean isShape() {
    return true;
  }

  /** One column sets no bound. */
  @Override
  public double rival(Residual residual) {
    return residual.noiseWidth() == 1
        ? Double.POSITIVE_INFINITY
        : residual.lowRankGain(residual.freeRows);
  }

  @Override
  public Optional<Proposal> propose(Inspection inspection, double bid) {
    RowNoise noise = inspection.cleaning.rows();
    Residual residual = inspection.residual();
    int[] kept = noise.kept();
    Optional<Matrix> field = inspection.problem.design().diffuse();
    boolean active = noise.correlation() != null;
    boolean tryField =
        field.isPresent()
            && (active
                || forced
                || fieldScore(residual, new RowCorrelation.Dense(field.get()).matrix(kept))
                    > WORTH_A_LOOK);
    boolean tryNeighbours =
        !forced && (active || neighbourScore(residual) > WORTH_A_LOOK + bid / 4);
    if (!tryField && !tryNeighbours) {
      return Optional.empty();
    }
    Matrix data =
        residual.noise().columns() > kept.length ? compressed(residual.noise()) : residual.noise();
    ToDoubleFunction<RowCorrelation> likelihood =
        correlation ->
            logLikelihood(residual, data, correlation.on(kept))
                - (forced ? 0 : Explanation.price(1));
    Candidate none =
        new Candidate(
            null,
            forced ? Double.NEGATIVE_INFINITY : logLikelihood(residual, data, NoiseShape.white()));
    // The parameter is known to about one over the root of the samples, and need be no closer.
    double tolerance = 0.3 / Math.sqrt(residual.rho * residual.freeRows * residual.noiseWidth());
    Candidate best = none;
    if (tryField) {
      best =
          better(
              best,
              search(
                  x -> RowCorrelation.Dense.mixing(field.get(), 1 / (1 + Math.exp(-x))),
                  MOST_LOG_RATIO,
                  tolerance,
                  likelihood));
    }
    if (tryNeighbours) {
      best =
          better(
              best,
              search(RowCorrelation.Neighbours::new, MOST_COEFFICIENT, tolerance, likelihood));
    }
    double present =
        noise.correlation() == null
            ? none.logLikelihood()
            : likelihood.applyAsDouble(noise.correlation());
    return Optional.of(
        new Proposal(
            inspection.cleaning.withRows(noise.withCorrelation(best.correlation())),
            best.logLikelihood() - present));
  }

  private static Candidate better(Candidate a, Candidate b) {
    return b.logLikelihood() > a.logLikelihood() ? b : a;
  }

  private static Candidate search(
      DoubleFunction<RowCorrelation> family,
      double reach,
      double tolerance,
      ToDoubleFunction<RowCorrelation> likelihood) {
    UnivariatePointValuePair top =
        new BrentOptimizer(1e-6, tolerance * reach)
            .optimize(
                new MaxEval(MAX_EVALUATIONS),
                GoalType.MAXIMIZE,
                new UnivariateObjectiveFunction(x -> likelihood.applyAsDouble(family.apply(x))),
                new SearchInterval(-reach, reach));
    return new Candidate(family.apply(top.getPoint()), top.getValue());
  }

  /** −ρJ [(N − K) ln ‖(I − H) W E‖² + ln det C + ln det Aᴴ C⁻¹ A]. */
  private static double logLikelihood(Residual residual, Matrix data, NoiseShape shape) {
    Matrix columns = shape.whiten(residual.columns);
    Matrix whitened = shape.whiten(data);
    InverseFactor factor = InverseFactor.of(columns.gram(), 1e-9);
    double level =
        residual.level(
            whitened.energy() - factor.whiten(columns.adjointTimes(whitened)).energy(),
            (double) residual.freeRows * residual.noiseWidth());
    return -residual.rho
        * residual.noiseWidth()
        * (residual.freeRows * Math.log(level) + shape.logDeterminant() + factor.logDeterminant());
  }

  /** N columns with the same E Eᴴ. */
  private static Matrix compressed(Matrix error) {
    Matrix gram = error.adjoint().gram();
    return InverseFactor.of(gram, 1e-12 * error.energy() + Double.MIN_NORMAL)
        .whiten(gram)
        .adjoint();
  }

  /** The score test's estimate of the gain, for C = I + β T with T = Γ − I. */
  private static double fieldScore(Residual residual, Matrix coherence) {
    Matrix template = coherence.minus(Matrix.identity(coherence.rows(), false));
    Matrix error = residual.noise();
    Matrix basis = residual.basis();
    double slope =
        Entries.inner(error, template.times(error)) / error.energy() * residual.freeRows
            + Entries.inner(basis, template.times(basis));
    return slope > 0
        ? 4 * residual.rho * residual.noiseWidth() * slope * slope / (2 * template.energy())
        : 0;
  }

  /** The same for ones beside the diagonal. */
  private static double neighbourScore(Residual residual) {
    double slope =
        Entries.lagOne(residual.noise()) / residual.noise().energy() * residual.freeRows
            + Entries.lagOne(residual.columns) * residual.meanRowShare();
    return residual.rho
        * residual.noiseWidth()
        * slope
        * slope
        / residual.error.rows()
        / Math.pow(residual.meanRowShare(), 2);
  }
}
