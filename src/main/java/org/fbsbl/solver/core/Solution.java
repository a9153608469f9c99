package org.fbsbl.solver.core;

import java.util.List;
import java.util.OptionalDouble;
import org.fbsbl.solver.manifold.Location;

/**
 * Where an algorithm ended, in the solver's units.
 *
 * @param locations one for each member, or none if they are on the grid
 * @param logEvidences what each member adds to the score, less its penalty; none for a dense fit or
 *     a baseline
 * @param elbo for the algorithms that take a hyperprior
 */
public record Solution(
    Posterior posterior,
    double noisePrecision,
    int iterations,
    boolean converged,
    List<Location> locations,
    List<Double> logEvidences,
    OptionalDouble elbo) {
  public Solution(Posterior posterior, double noisePrecision, int iterations, boolean converged) {
    this(
        posterior,
        noisePrecision,
        iterations,
        converged,
        List.of(),
        List.of(),
        OptionalDouble.empty());
  }

  /** For a frame of zeros. */
  public static Solution ofSilence(Problem problem) {
    return new Solution(ActiveSet.empty(problem), Double.POSITIVE_INFINITY, 0, true);
  }

  public Solution at(List<Location> places, List<Double> evidences) {
    return new Solution(posterior, noisePrecision, iterations, converged, places, evidences, elbo);
  }

  public Solution withElbo(double bound) {
    return new Solution(
        posterior,
        noisePrecision,
        iterations,
        converged,
        locations,
        logEvidences,
        OptionalDouble.of(bound));
  }
}
