package org.fbsbl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;

/**
 * The slope and curvature of the log evidence in the members' positions. With D the columns'
 * derivatives, R the residual and Σ in units of the noise, for each column m:
 *
 * <pre>
 *   slope      2λ Re (Dᴴ R Xᴴ)ₘₘ − 2J Re (Σ Ψᴴ D)ₘₘ
 *   curvature  2λ Re [Dᴴ (I − Ψ Σ Ψᴴ) D]ₘₙ (X Xᴴ)ₙₘ
 * </pre>
 *
 * The curvature is Fisher's information, so its inverse is the Cramér–Rao bound at the estimate.
 */
final class PositionFit {
  private final ActiveSet set;
  private final Support support;
  private final Continuum continuum;

  private final Matrix misfitSlope;
  private final Matrix complexitySlope;
  private final Matrix information;

  /**
   * What the weights' uncertainty adds to the curvature. It keeps weak members from overshooting.
   */
  private final double[] damping;

  record Step(double[] offsets, double expectedGain) {}

  PositionFit(ActiveSet set, Continuum continuum) {
    this.set = set;
    this.continuum = continuum;

    support = set.support();
    misfitSlope = Matrix.zeros(set.count(), 1, false);
    complexitySlope = Matrix.zeros(set.count(), 1, false);
    information = Matrix.zeros(set.count(), set.count(), false);
    damping = new double[set.count()];
    List<Matrix> parts = new ArrayList<>();
    support
        .atoms()
        .forEach(
            atom -> parts.add(continuum.derivative(((FreeAtom) atom).position(), atom.columns())));
    Matrix derivatives = Matrix.beside(support.problem().rows(), parts);
    Matrix overlap = support.columns().adjointTimes(derivatives);
    Matrix gram = derivatives.gram();
    for (int lane = 0; lane < support.problem().lanes().size(); lane++) {
      addLane(lane, derivatives, overlap, gram);
    }
  }

  private void addLane(int lane, Matrix derivatives, Matrix overlap, Matrix gram) {
    InverseFactor factor = set.factor(lane);
    Matrix whitened = factor.whiten(overlap);
    Matrix projected = gram.minus(whitened.gram());
    Matrix complexity = factor.times(whitened);
    Matrix weights = set.weights(lane).adjoint();
    Matrix moments = weights.gram();
    Matrix correlations = derivatives.adjointTimes(support.problem().lanes().get(lane).data());
    correlations.addAdjointProduct(-1, overlap, set.weights(lane));
    Matrix fit = correlations.times(weights);
    double precision = set.noisePrecision();
    int snapshots = support.problem().lanes().get(lane).snapshots();
    int taps = continuum.taps();
    for (int m = 0; m < support.width(); m++) {
      misfitSlope.add(m / taps, 0, 2 * precision * fit.re(m, m), 0);
      complexitySlope.add(m / taps, 0, 2 * snapshots * complexity.re(m, m), 0);
      damping[m / taps] +=
          2 * snapshots * Math.max(0, projected.re(m, m)) * factor.inverseTrace(m, 1);
      for (int n = 0; n < support.width(); n++) {
        double product =
            projected.re(m, n) * moments.re(n, m) - projected.im(m, n) * moments.im(n, m);
        information.add(m / taps, n / taps, 2 * precision * product, 0);
      }
    }
  }

  /**
   * Newton's step on the evidence, or on the misfit alone. A member that pushes against the end of
   * the range stays where it is.
   */
  Step step(double resolution, boolean withComplexity) {
    Matrix slope = withComplexity ? misfitSlope.minus(complexitySlope) : misfitSlope;
    double[] ridge = new double[set.count()];
    for (int member = 0; member < ridge.length; member++) {
      double position = ((FreeAtom) support.atom(member)).position();
      boolean pinned =
          continuum.confine(position + Math.signum(slope.re(member, 0)) * 1e-6 * resolution)
              == position;
      ridge[member] =
          (withComplexity ? damping[member] : 0) + (pinned ? 1e30 : 1) / (resolution * resolution);
    }
    InverseFactor factor = InverseFactor.of(information, ridge);
    Matrix whitened = factor.whiten(slope);
    return new Step(factor.times(whitened).rowMajorRe(), whitened.energy() / 2);
  }

  /** Each position's standard deviation, widened as Student's t is if the noise is estimated. */
  double[] deviations() {
    Problem problem = support.problem();
    double freedom = 2 * ((double) problem.rows() * problem.snapshots() - set.determined());
    double widening =
        problem.noise().isKnown()
            ? 1
            : Math.max(1, freedom / Math.max(1, freedom - set.count() - 2));
    double width = continuum.grid().width();
    InverseFactor factor =
        InverseFactor.of(information, 12 / (width * width)); // a flat prior over the range
    double[] deviations = new double[set.count()];
    Arrays.setAll(deviations, member -> Math.sqrt(widening * factor.inverseTrace(member, 1)));
    return deviations;
  }
}
