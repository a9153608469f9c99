package org.fbsbl.solver;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.fbsbl.linalg.Matrix;

/** Undoes the scalings and rotations of {@link Basis} and {@link Problem} on a solution. */
final class Readout {
  private final Solution solution;
  private final Posterior posterior;
  private final Support support;
  private final Problem problem;

  Readout(Solution solution) {
    this.solution = solution;
    posterior = solution.posterior();
    support = posterior.support();
    problem = support.problem();
  }

  Estimate estimate(Settings settings) {
    Matrix weights = problem.bySnapshot(posterior.weights());
    List<Component.Location> locations = locations();
    List<Component> components = new ArrayList<>();
    for (int member = 0; member < support.count(); member++) {
      int block = support.atom(member).block();
      double unit = problem.scale() / problem.basis().scale(block);
      Matrix own = weights.rowRange(support.offset(member), support.atom(member).size());
      components.add(
          new Component(
              block,
              posterior.ridge(member) * solution.noisePrecision() * problem.precisionUnit(block),
              problem.basis().transform(block).times(own).scaled(unit),
              variances(member).scaled(unit / solution.noisePrecision() * unit),
              locations.isEmpty() ? null : locations.get(member)));
    }
    components.sort(Comparator.comparingInt(Component::block));
    double estimatedNoise = problem.scale() / solution.noisePrecision() * problem.scale();
    double residual = problem.energy() == 0 ? 0 : posterior.residualEnergy() / problem.energy();
    return new Estimate(
        solution,
        components,
        problem.knownNoiseVariance().orElse(estimatedNoise),
        residual,
        settings.algorithm.uses(Setting.PRIOR) && problem.energy() > 0
            ? OptionalDouble.of(
                new Elbo(posterior, solution.noisePrecision(), settings.prior).value())
            : OptionalDouble.empty());
  }

  /** Empty if the members are on the grid. */
  private List<Component.Location> locations() {
    Continuum continuum = problem.dictionary().continuum();
    List<Component.Location> locations = new ArrayList<>();
    if (continuum != null
        && posterior instanceof ActiveSet set
        && set.count() > 0
        && support.atom(0) instanceof FreeAtom) {
      double[] deviations = set.positionFit(continuum).deviations();
      for (int member = 0; member < deviations.length; member++) {
        locations.add(
            new Component.Location(
                ((FreeAtom) support.atom(member)).position(), deviations[member]));
      }
    }
    return locations;
  }

  /** The diagonal of T Σ Tᴴ in each lane, mixed into snapshots by |U|². */
  private Matrix variances(int member) {
    Matrix transform = problem.basis().transform(support.atom(member).block());
    Covariance covariance = problem.snapshotCovariance();
    Matrix variances = Matrix.zeros(transform.rows(), problem.snapshots(), false);
    for (int lane = 0; lane < problem.lanes().size(); lane++) {
      Matrix half = transform.times(posterior.covariance(lane, member));
      for (int i = 0; i < half.rows(); i++) {
        double variance = 0;
        for (int j = 0; j < half.columns(); j++) {
          variance += half.re(i, j) * transform.re(i, j) + half.im(i, j) * transform.im(i, j);
        }
        for (int snapshot = 0; snapshot < variances.columns(); snapshot++) {
          double share = covariance == null ? 1 : covariance.axes().power(snapshot, lane);
          variances.add(i, snapshot, share * Math.max(0, variance), 0);
        }
      }
    }
    return variances;
  }
}
