package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.BlockEvidence;
import org.fbsbl.solver.core.FixedPoints;

/** Raises the evidence of a set over its ridges. A member whose best ridge is infinite leaves. */
record RidgeFit(Objective objective) {
  /** In log evidence: a gain too small to matter to any decision. */
  static final double COARSE = 0.05;

  static final int MAX_ROUNDS = 40;
  private static final double WELL_DETERMINED = 0.9;

  ActiveSet converge(ActiveSet start) {
    return repeat(start, COARSE, set -> refit(set, COARSE));
  }

  /** Repeats a round until it gains no more than {@code tolerance}. */
  static ActiveSet repeat(ActiveSet start, double tolerance, UnaryOperator<ActiveSet> round) {
    ActiveSet set = start;
    for (int i = 0; i < MAX_ROUNDS; i++) {
      double before = set.logEvidence();
      set = round.apply(set);
      if (set.logEvidence() <= before + tolerance) {
        break;
      }
    }
    return set;
  }

  /**
   * Updates all ridges at once, which needs one factorization; if that fails to gain, one by one.
   */
  ActiveSet refit(ActiveSet set, double tolerance) {
    double precision = set.settledNoisePrecision();
    double[] ridges = new double[set.count()];
    double expectedGain = 0;
    for (int member = 0; member < ridges.length; member++) {
      double determined = set.determined(member);
      double share = determined / set.support().weights(member);
      // 1 at the fixed point. Under 1 − share, the member would leave.
      double signal = precision * set.meanEnergy(member) * set.ridge(member) / determined;
      if (share > WELL_DETERMINED && signal > 2 * (1 - share)) {
        // The fixed point if all modes were alike. Here they act so, and no eigenvalues are needed.
        ridges[member] =
            Math.max(FixedPoints.MIN_RIDGE, set.ridge(member) * share / (signal - (1 - share)));
        double ratio = set.ridge(member) / ridges[member];
        expectedGain += determined * (ratio - 1 - Math.log(ratio));
        continue;
      }
      BlockEvidence evidence = set.evidence(member);
      ridges[member] = objective.bestRidge(evidence, precision);
      double change = evidence.explained(ridges[member]) - evidence.explained(set.ridge(member));
      expectedGain +=
          precision * change
              - evidence.complexity(ridges[member])
              + evidence.complexity(set.ridge(member));
    }
    if (set.support().problem().rho() * expectedGain <= tolerance) {
      return set;
    }
    if (Arrays.stream(ridges).allMatch(Double::isFinite)) {
      ActiveSet together = ActiveSet.of(set.support(), ridges);
      if (together.logEvidence() > set.logEvidence()) {
        return together;
      }
    }
    return refitInTurn(set);
  }

  private ActiveSet refitInTurn(ActiveSet start) {
    ActiveSet set = start;
    for (Atom atom : start.support().atoms()) {
      ActiveSet updated =
          Addition.of(objective, set.without(set.support().atoms().indexOf(atom)), atom).apply();
      set = updated.logEvidence() >= set.logEvidence() ? updated : set;
    }
    return set;
  }
}
