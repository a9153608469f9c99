package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.fbsbl.solver.core.ActiveSet;
import org.jspecify.annotations.Nullable;

/** Picks the blocks that a search may add next, with as few scans and probes as it can. */
final class Shortlist {
  /** So many leads are probed before a search concludes that none pays. */
  static final int THOROUGH = 3;

  private static final int MOST_LEADS = 12;

  /** In log evidence: a profit that no other candidate is worth probing after. */
  private static final double CLEAR = 3;

  /** Nor after a candidate of which noise offers this many in a frame. */
  private static final double HOPELESS = 2;

  /** Of the best lead's score. The side lobes of a line array stay below this. */
  private static final double RUNNER_UP = 0.15;

  /**
   * Of what its score promised. A runner-up with less was the shadow of a block that has joined.
   */
  private static final double KEPT_PROMISE = 0.5;

  /** The ratio of two scores in turn that suggests that all blocks have been found. */
  private static final double GAP = 0.4;

  private final Objective objective;
  private final Placement placement;

  // The last scan, and its leads that have been probed.
  private @Nullable ActiveSet scanned;
  private List<Placement.Lead> leads = List.of();
  private final List<Addition> probed = new ArrayList<>();
  private @Nullable Addition outsider;
  private int nextRunnerUp;
  private boolean gap;

  Shortlist(Objective objective, Placement placement) {
    this.objective = objective;
    this.placement = placement;
  }

  /** The most promising additions, best first. */
  List<Addition> best(ActiveSet set, int count) {
    if (set != scanned) {
      scanned = set;
      leads = placement.candidates(set, MOST_LEADS);
      probed.clear();
      outsider =
          placement
              .outsider(set)
              .map(atom -> Addition.roughly(objective, set, atom))
              .filter(Addition::isPossible)
              .orElse(null);
    }
    while (probed.size() < Math.min(count, leads.size())
        && (probed.isEmpty() || !isDecisive(probed.get(probed.size() - 1)))) {
      probed.add(Addition.roughly(objective, set, leads.get(probed.size()).atom().get()));
    }
    nextRunnerUp =
        outsider == null && !probed.isEmpty() && isClear(probed.get(0)) ? 1 : leads.size();
    List<Addition> additions = new ArrayList<>(probed);
    additions.removeIf(addition -> !addition.isPossible());
    if (outsider != null) {
      additions.add(outsider);
    }
    additions.sort(Comparator.comparingDouble(Addition::profit).reversed());
    return additions;
  }

  /** The last scan's next lead, if it still clearly pays in a set that has grown since. */
  Optional<Addition> runnerUp(ActiveSet set) {
    gap =
        nextRunnerUp < leads.size()
            && leads.get(nextRunnerUp).score() < GAP * leads.get(nextRunnerUp - 1).score();
    if (nextRunnerUp < leads.size()) {
      Placement.Lead lead = leads.get(nextRunnerUp++);
      double share = lead.score() / leads.get(0).score();
      if (share > RUNNER_UP && share <= 1) {
        Addition addition = Addition.roughly(objective, set, lead.atom().get());
        if (isClear(addition)
            && addition.explained() > KEPT_PROMISE * share * probed.get(0).explained()) {
          return Optional.of(addition);
        }
      }
    }
    forgetRunnersUp();
    return Optional.empty();
  }

  /** Whether the runner-up that failed lay far below the lead before it. */
  boolean endedAtGap() {
    return gap;
  }

  void forgetRunnersUp() {
    nextRunnerUp = leads.size();
  }

  /** Whether noise offers fewer such candidates than {@code perFrame}; they thin out as e^−gain. */
  boolean isRarerThan(Addition addition, double perFrame) {
    return -Math.log1p(-objective.falseAlarm()) * Math.exp(-addition.profit()) < perFrame;
  }

  private boolean isDecisive(Addition addition) {
    return isClear(addition) || (addition.isPossible() && !isRarerThan(addition, HOPELESS));
  }

  private static boolean isClear(Addition addition) {
    return addition.isPossible() && addition.profit() > CLEAR;
  }
}
