package org.fbsbl.solver.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.adaptive.FreeAtom;
import org.fbsbl.solver.adaptive.PositionFit;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Location;

/**
 * How sure a hypothesis is of its sources' positions: the Cramér–Rao bound at the estimate, under
 * its own noise and steering error.
 */
public final class ErrorBars {
  /** The tails that the error bars are to get right. */
  private static final double QUANTILE = 0.975;

  private ErrorBars() {}

  /** Empty on the grid. */
  public static List<Location> of(Hypothesis fit) {
    if (fit.count() == 0 || !(fit.bands().get(0).set().support().atom(0) instanceof FreeAtom)) {
      return List.of();
    }
    boolean leaks =
        fit.hasSteeringError()
            && fit.bands().stream().allMatch(band -> band.mismatch().hasWaveforms());
    List<Location> noise = leaks ? subspaceFit(fit, false) : PositionFit.of(fit.sets()).locations();
    List<Location> both = leaks ? subspaceFit(fit, true) : noise;
    // Only errors of phase move a source. They are the same in every band, and few sensors tell
    // their size.
    double excess =
        leaks
            ? fit.bands().size()
                * 2
                * phaseShare(fit)
                * (fit.rows() - fit.count())
                / (freedom(fit) + fit.count() / 2.0)
                * Math.pow(studentsWidening(freedom(fit)), 2)
            : 0;
    double[] widths =
        FreeAtom.of(fit.bands().get(0).set().support(), 0).continuum().domain().widths();
    List<Location> locations = new ArrayList<>();
    for (int k = 0; k < noise.size(); k++) {
      double[] deviations = noise.get(k).deviations().clone();
      double[] aliases =
          fit.count() == 1 && fit.bands().size() == 1 && !fit.isPlain()
              ? ambiguity(fit.bands().get(0))
              : new double[widths.length];
      for (int i = 0; i < deviations.length; i++) {
        double own = deviations[i] * deviations[i];
        double variance =
            fit.assumptions().redundancy() * own
                + excess * Math.max(0, Math.pow(both.get(k).deviations()[i], 2) - own);
        deviations[i] =
            Math.min(Math.max(deviations[i], widths[i] / 2), Math.sqrt(variance + aliases[i]));
      }
      locations.add(new Location(noise.get(k).position(), deviations));
    }
    return locations;
  }

  /** The steering error as a share of the power, with the part that the positions have taken up. */
  public static OptionalDouble modelError(Hypothesis fit) {
    return fit.hasSteeringError()
        ? fit.bands().stream()
            .mapToDouble(
                band ->
                    band.mismatch().steeringError()
                        * (1 + phaseShare(fit) * fit.count() / freedom(fit)))
            .average()
        : OptionalDouble.empty();
  }

  /** The quantile of Student's t over that of the normal law. */
  static double studentsWidening(double freedom) {
    return new TDistribution(null, freedom).inverseCumulativeProbability(QUANTILE)
        / new NormalDistribution(null, 0, 1).inverseCumulativeProbability(QUANTILE);
  }

  private static double freedom(Hypothesis fit) {
    return Math.max(1, fit.rows() - 2 * fit.count());
  }

  private static double phaseShare(Hypothesis fit) {
    return fit.bands().stream().limit(1).mapToDouble(band -> band.mismatch().phaseShare()).sum();
  }

  private static List<Location> subspaceFit(Hypothesis fit, boolean withSteeringError) {
    return PositionFit.of(
            fit.bands().stream()
                .map(band -> band.mismatch().subspaceFit(withSteeringError))
                .toList())
        .locations();
  }

  /**
   * What other lobes add to a lone source's variance. If all else is steering error, a direction
   * whose beam holds the share t of the power has a posterior of (1 − t)^−(N − 1).
   */
  private static double[] ambiguity(BandFit band) {
    Problem problem = band.problem();
    Continuum continuum = problem.design().continuum().orElseThrow();
    Matrix data = problem.lanes().get(0).data();
    double[] shares =
        MathArrays.ebeDivide(problem.beams(data.scaled(1 / data.norm())), problem.powers());
    double least = band.mismatch().error().energy() / data.energy();
    double[] position = FreeAtom.of(band.set().support(), 0).position();
    double[] lobes = continuum.resolution();
    double[] moments = new double[position.length];
    double mass = 1;
    boolean plain =
        band.mismatch().steeringError() * problem.energy()
            < Fault.FAR * band.mismatch().variance() * problem.snapshots() * problem.rows();
    for (int point = 0; point < shares.length && !plain; point++) {
      double weight = Math.pow(least / Math.max(least, 1 - shares[point]), problem.rows() - 1);
      if (weight > 1e-6 && continuum.grid().isPeak(shares, point)) {
        double[] offset = continuum.domain().offset(position, continuum.grid().position(point));
        if (Continuum.lobes(offset, lobes) > 1) {
          mass += weight;
          Arrays.setAll(moments, i -> moments[i] + weight * offset[i] * offset[i]);
        }
      }
    }
    return MathArrays.scale(1 / mass, moments);
  }
}
