package org.fbsbl.solver.fault;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.noise.NoiseShape;
import org.fbsbl.solver.noise.RowCorrelation;
import org.jspecify.annotations.Nullable;

/**
 * Noise that the rows share: an isotropic field, or a correlation that falls from neighbour to
 * neighbour. Its one parameter has the best restricted likelihood, that of what the fit leaves.
 *
 * @param forced whether the user has asked for the field, so that it has no penalty
 */
record CorrelatedNoise(boolean forced) implements Fault {
  /** Beyond this, noise that neighbours share is a source at broadside. */
  private static final double MOST_COEFFICIENT = 0.95;

  /** The field is searched for up to e⁷, or 30 dB, above the sensors' own noise. */
  private static final double MOST_LOG_RATIO = 7;

  /** A correlation for each band, or none. */
  private interface Shape {
    @Nullable RowCorrelation of(Nuisance band);
  }

  private record Candidate(Shape shape, double logLikelihood) {}

  @Override
  public Stream<UnaryOperator<Nuisance>> propose(List<Residual> bands) {
    Residual first = bands.get(0);
    boolean active = first.nuisance.rows().correlation() != null;
    boolean tryField =
        first.problem.design().diffuse().isPresent()
            && (active
                || bands.stream().mapToDouble(CorrelatedNoise::fieldScore).sum()
                    > penalty(first.problem, bands.size()));
    boolean tryNeighbours =
        !forced && bands.size() == 1 && (active || neighbourScore(first) > Fault.penalty(1));
    if (first.isExact() || !(tryField || tryNeighbours)) {
      return Stream.empty();
    }
    List<Matrix> noises = bands.stream().map(band -> compressed(band.noise())).toList();
    ToDoubleFunction<Shape> likelihood =
        shape ->
            IntStream.range(0, bands.size())
                .mapToDouble(
                    i -> restricted(bands.get(i), noises.get(i), shape.of(bands.get(i).nuisance)))
                .sum();
    // The parameter is known to about one over the root of the samples, and need be no closer.
    double tolerance =
        0.3 / Math.sqrt(first.rho * first.freeRows() * first.noiseWidth() * bands.size());
    List<Candidate> candidates = new ArrayList<>();
    if (tryField) {
      candidates.add(
          search(
              logit -> band -> field(band, 1 / (1 + Math.exp(-logit))),
              MOST_LOG_RATIO,
              tolerance,
              likelihood));
    }
    if (tryNeighbours) {
      candidates.add(
          search(
              beta -> band -> new RowCorrelation.Neighbours(beta),
              MOST_COEFFICIENT,
              tolerance,
              likelihood));
    }
    if (active && !forced) {
      candidates.add(
          new Candidate(band -> null, likelihood.applyAsDouble(band -> null) + Fault.penalty(1)));
    }
    double bar =
        likelihood.applyAsDouble(band -> band.rows().correlation())
            + (active ? SLIGHT : penalty(first.problem, bands.size()));
    return candidates.stream().max(Comparator.comparingDouble(Candidate::logLikelihood)).stream()
        .filter(best -> best.logLikelihood() > bar)
        .map(best -> band -> band.withRows(band.rows().withCorrelation(best.shape().of(band))));
  }

  @Override
  public double logLikelihood(Residual band) {
    return -band.rho * band.problem.snapshots() * band.problem.noise().shape().logDeterminant();
  }

  /** With the Occam factor of one parameter, as in Schwarz's criterion. */
  @Override
  public double penalty(List<Nuisance> bands) {
    return forced || bands.get(0).rows().correlation() == null
        ? 0
        : penalty(bands.get(0).original(), bands.size());
  }

  private static double penalty(Problem band, int bands) {
    return Fault.penalty(1) + Math.log(band.rho() * band.snapshots() * band.rows() * bands) / 2;
  }

  /** An isotropic field that makes up a share of the noise. */
  static RowCorrelation field(Nuisance band, double share) {
    return RowCorrelation.Dense.mixing(band.original().design().diffuse().orElseThrow(), share);
  }

  private static Candidate search(
      DoubleFunction<Shape> family,
      double reach,
      double tolerance,
      ToDoubleFunction<Shape> likelihood) {
    UnivariatePointValuePair top =
        new BrentOptimizer(1e-6, tolerance * reach)
            .optimize(
                MaxEval.unlimited(),
                GoalType.MAXIMIZE,
                new UnivariateObjectiveFunction(x -> likelihood.applyAsDouble(family.apply(x))),
                new SearchInterval(-reach, reach));
    return new Candidate(family.apply(top.getPoint()), top.getValue());
  }

  /**
   * REML (Patterson and Thompson, 1971): −ρJ [(N − K) ln ‖(I − H) W E‖² + ln det C + ln det Aᴴ C⁻¹
   * A].
   */
  private static double restricted(
      Residual residual, Matrix data, @Nullable RowCorrelation correlation) {
    NoiseShape shape =
        correlation == null ? NoiseShape.white() : correlation.on(residual.nuisance.rows().kept());
    Matrix columns = shape.whiten(residual.columns());
    Matrix whitened = shape.whiten(data);
    InverseFactor factor = InverseFactor.of(columns.gram(), 1e-9);
    double level =
        residual.level(
            whitened.energy() - factor.whiten(columns.adjointTimes(whitened)).energy(),
            residual.freeRows() * residual.noiseWidth());
    return -residual.rho
        * residual.noiseWidth()
        * (residual.freeRows() * Math.log(level)
            + shape.logDeterminant()
            + factor.logDeterminant());
  }

  /** At most N columns with the same E Eᴴ. */
  private static Matrix compressed(Matrix error) {
    if (error.columns() <= error.rows()) {
      return error;
    }
    Matrix gram = error.adjoint().gram();
    return InverseFactor.of(gram, 1e-12 * error.energy() + Double.MIN_NORMAL)
        .whiten(gram)
        .adjoint();
  }

  /**
   * Four times the score test's estimate of the gain, for C = I + β T with T = Γ − I. The test sees
   * only small β, and a strong field gains more.
   */
  private static double fieldScore(Residual residual) {
    Matrix coherence =
        new RowCorrelation.Dense(residual.problem.design().diffuse().orElseThrow())
            .matrix(residual.nuisance.rows().kept());
    Matrix error = residual.noise();
    Matrix basis = residual.basis();
    double slope =
        (Entries.inner(error, coherence.times(error)) / error.energy() - 1) * residual.freeRows()
            + Entries.inner(basis, coherence.times(basis))
            - basis.energy();
    double size =
        coherence.energy()
            + IntStream.range(0, coherence.rows())
                .mapToDouble(n -> 1 - 2 * coherence.re(n, n))
                .sum();
    return slope > 0 && size > 1e-9
        ? 4 * residual.rho * residual.noiseWidth() * slope * slope / (2 * size)
        : 0;
  }

  /** The score test's estimate for ones beside the diagonal. */
  private static double neighbourScore(Residual residual) {
    double slope =
        Entries.lagOne(residual.noise()) / residual.noise().energy() * residual.freeRows()
            + residual.parts().stream().mapToDouble(Entries::lagOne).sum()
                * residual.meanRowShare();
    return residual.rho
        * residual.noiseWidth()
        * slope
        * slope
        / residual.error().rows()
        / Math.pow(residual.meanRowShare(), 2);
  }
}
