package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.solver.Hyperprior;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.FixedPoints;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.manifold.Continuum;

/** The one Newton step on the sources' positions, for one band or for several that share them. */
public final class Newton {
  /** The ridge of a member that must stay where it is silent: 40 dB below the noise. */
  public static final double SILENT = 1e4;

  /**
   * The members that a step leaves behind may lose this share of it. Their products are then known.
   */
  private static final double LEFT_BEHIND = 0.1;

  static final int HALVINGS = 6;

  private Newton() {}

  /**
   * The least-squares positions nearby: deterministic maximum likelihood. The ridges that come with
   * them are next to none.
   */
  public static List<ActiveSet> leastSquares(
      List<ActiveSet> bands, double[] resolution, double tolerance) {
    List<ActiveSet> fit =
        bands.stream()
            .map(
                set ->
                    ActiveSet.of(
                        set.support(),
                        Arrays.stream(set.ridges())
                            .map(
                                ridge -> Math.max(FixedPoints.MIN_RIDGE, 1e-3 * Math.min(1, ridge)))
                            .toArray()))
            .toList();
    List<ActiveSet> before = List.of();
    for (int i = 0; i < HALVINGS && fit != before; i++) {
      before = fit;
      fit = step(fit, PositionFit.of(fit), resolution, false, tolerance);
    }
    return fit;
  }

  /**
   * With the best positions and ridges, to a tolerance in log evidence. No member leaves, as
   * another band may hear it.
   */
  public static List<ActiveSet> maximumLikelihood(
      List<ActiveSet> bands, double[] resolution, double tolerance) {
    List<ActiveSet> fit = bands.stream().map(Newton::withBestRidges).toList();
    for (int round = 0; round < RidgeFit.MAX_ROUNDS && fit.get(0).count() > 0; round++) {
      List<ActiveSet> moved = step(fit, PositionFit.of(fit), resolution, true, tolerance);
      if (moved == fit) {
        break;
      }
      fit = moved.stream().map(Newton::withBestRidges).toList();
    }
    return fit;
  }

  /**
   * One Gauss–Newton step for all positions together, halved until it gains; or else the same list.
   */
  static List<ActiveSet> step(
      List<ActiveSet> bands,
      PositionFit slopes,
      double[] resolution,
      boolean withComplexity,
      double tolerance) {
    PositionFit.Stride stride = slopes.stride(resolution, withComplexity);
    double longest = 0;
    for (double[] offset : stride.offsets()) {
      longest = Math.max(longest, Continuum.lobes(offset, resolution));
    }
    double scale = Math.min(1, Continuum.LONGEST_STEP / longest);
    double leastStake =
        Math.max(tolerance, LEFT_BEHIND * scale * stride.expectedGain()) / bands.get(0).count();
    for (int i = 0; i < HALVINGS && scale * stride.expectedGain() > tolerance; i++, scale /= 2) {
      List<ActiveSet> trial = new ArrayList<>();
      double gain = 0;
      for (ActiveSet set : bands) {
        List<Atom> atoms = new ArrayList<>();
        for (int member = 0; member < set.count(); member++) {
          FreeAtom atom = FreeAtom.of(set.support(), member);
          atoms.add(
              stride.stakes()[member] < leastStake
                  ? atom
                  : atom.moved(MathArrays.scale(scale, stride.offsets()[member])));
        }
        ActiveSet moved = ActiveSet.of(new Support(set.support().problem(), atoms), set.ridges());
        gain +=
            withComplexity
                ? moved.logEvidence() - set.logEvidence()
                : set.noisePrecision() * (set.misfit() - moved.misfit());
        trial.add(moved);
      }
      if (gain > 0) {
        return trial;
      }
    }
    return bands;
  }

  private static ActiveSet withBestRidges(ActiveSet start) {
    ActiveSet set = start;
    for (int member = 0; member < set.count(); member++) {
      double[] ridges = set.ridges().clone();
      ridges[member] =
          Math.min(
              SILENT,
              new FixedPoints(
                      set.evidence(member), set.settledNoisePrecision(), 1, Hyperprior.JEFFREYS, 1)
                  .smallest());
      set = ActiveSet.of(set.support(), ridges);
    }
    return set;
  }
}
