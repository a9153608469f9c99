package org.fbsbl.solver.selection;

import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;

/**
 * How many snapshots a covariance R is worth. A right model C with p parameters has the deviance 2J
 * (tr C⁻¹R − ln det C⁻¹R − N) of about N² − p (Wilks, 1938), and that gives J.
 */
public final class SnapshotCount {
  /**
   * More snapshots show more sources, which leave less misfit. It ends once the count grows by
   * less.
   */
  private static final double GROWTH = 1.5;

  private static final int MOST_ROUNDS = 6;

  /** A stated count below so many times the cautious guess is spared a trial. */
  private static final double PLAUSIBLE = 30;

  private SnapshotCount() {}

  /**
   * A stated count stands unless the frame is then coloured. Its sampling error is in that case far
   * below the model's own, and the model is judged as if that were sampling error, as in a
   * quasi-likelihood (Wedderburn, 1974).
   *
   * @param guess from {@link SampleCovariance#fewestSnapshots}
   */
  public static int of(OptionalInt stated, int guess, IntFunction<Hypothesis> best) {
    if (stated.isEmpty()) {
      return learned(guess, best);
    }
    int count = stated.getAsInt();
    if (count < PLAUSIBLE * guess) {
      return count;
    }
    Hypothesis fit = best.apply(count);
    boolean explained =
        !fit.isColoured()
            || (fit.bands().size() == 1
                && Crowding.rival(
                        fit.bands().get(0).nuisance().original(), fit.assumptions().options(), fit)
                    .isPresent());
    return explained ? count : Math.min(count, learned(guess, best));
  }

  /** A fit with a {@link Mismatch} has its misfit in its error bars already. */
  private static int learned(int start, IntFunction<Hypothesis> best) {
    int count = start;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Hypothesis fit = best.apply(count);
      if (!fit.isPlain() || count < fit.rows()) {
        break;
      }
      int before = fit.bands().get(0).problem().snapshots();
      double parameters =
          1
              + fit.count()
                  * (1
                      + (double) fit.bands().get(0).problem().design().freeCoordinates()
                          / fit.bands().size());
      double deviance =
          fit.bands().stream().mapToDouble(band -> deviance(band.set())).average().orElseThrow();
      count =
          (int)
              Math.max(
                  fit.rows(),
                  before
                      * Math.max(1, fit.rows() * fit.rows() - parameters)
                      / Math.max(1e-9, deviance));
      if (count < GROWTH * before) {
        break;
      }
    }
    return count;
  }

  /** Twice the log likelihood that R itself has beyond a fit's. */
  static double deviance(ActiveSet set) {
    Problem problem = set.support().problem();
    Matrix sample = problem.data().adjoint().gram().scaled(1.0 / problem.snapshots());
    return 2
        * (-problem.rho()
                * problem.snapshots()
                * (InverseFactor.of(sample, 1e-14).logDeterminant() + problem.rows())
            - set.logEvidence());
  }
}
