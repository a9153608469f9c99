package org.fbsbl.solver.adaptive;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.jspecify.annotations.Nullable;

/**
 * Climbs the {@link Objective} by adding, removing, splitting and merging blocks. A step is taken
 * only if it gains, and the objective is bounded, so the search ends.
 */
final class Search {

  /**
   * Of an addition's gain: what the refit after it may leave, as the next addition upsets it
   * anyway.
   */
  private static final double SLACK = 0.03;

  /** An addition that gains less than so many times what a refit left may only be mending that. */
  private static final double BEYOND_SLACK = 3;

  private final Aim aim;
  private final Objective objective;
  private final Placement placement;
  private final Shortlist shortlist;
  private final Refit refit;
  private ActiveSet current;

  private int steps;
  private boolean done;
  private boolean nearMiss;

  /** False while additions have put off the refit of the other members. */
  private boolean settled = true;

  /** In log evidence: what the last refit may have left. */
  private double slack;

  private Pace pace = Pace.FULL;

  /** How much care a search deserves beside a rival. */
  enum Pace {
    FULL,
    /** It only adds members, with one round of the refit for each. */
    HURRIED,
    /**
     * It makes up for its hurry. Crowded members move slowly and gain little, so they are fitted
     * roughly.
     */
    CROWDED,
    BEATEN;

    /** In log evidence. */
    private static final double ROUGH = 0.5;

    /**
     * In a crowd all members have neighbours, and one that is worth so many prices is left alone.
     */
    private static final double MERGEABLE = 15;

    double mergeable() {
      return this == FULL ? Double.POSITIVE_INFINITY : this == CROWDED ? MERGEABLE : 0;
    }

    double tolerance() {
      return this == CROWDED ? ROUGH : RidgeFit.COARSE;
    }
  }

  Search(Problem problem, Aim aim) {
    this.aim = aim;
    objective = new Objective(problem, aim.falseAlarm(), aim.certain());
    placement =
        problem.design().isRefined()
            ? new OffGrid(problem, problem.design().continuum().orElseThrow(), aim.looksOutside())
            : new OnGrid(problem, objective);
    shortlist = new Shortlist(objective, placement);
    refit = new Refit(objective, placement);
    current = ActiveSet.empty(problem);
  }

  /** Steps until nothing gains. */
  Solution run() {
    advance((set, next, bid) -> false);
    return finish();
  }

  /** A reason not to add blocks to a set, which would gain the {@code bid}. */
  interface Objection {
    boolean holds(ActiveSet set, @Nullable Addition next, double bid);

    /** {@code stalled} says that a search that hurries has nothing more to add. */
    default Pace pace(Search search, boolean stalled) {
      return search.pace();
    }
  }

  /** The same, but false if it stopped where an objection held. */
  boolean advance(Objection objection) {
    done = false;
    shortlist.forgetRunnersUp();
    while (!done && steps < aim.budget().maxIterations()) {
      pace = objection.pace(this, false);
      if (pace == Pace.BEATEN) {
        return true;
      }
      List<Addition> additions = additions();
      if (!additions.isEmpty()
          && additions.get(0).profit() > 0
          && objection.holds(current, additions.get(0), additions.get(0).profit())) {
        return false;
      }
      steps++;
      if (add(additions)) {
        continue;
      }
      shortlist.forgetRunnersUp();
      if (pace == Pace.HURRIED) {
        pace = slack > 0 && settle() ? pace : objection.pace(this, true);
        settled = false;
      } else if (!(settle() || remove() || cross())) {
        ActiveSet before = current;
        done = !(split() || lookAhead(additions));
        // Enough blocks explain anything, so what several gain only together is no bid against a
        // fault.
        if (!done && objection.holds(before, null, RidgeFit.COARSE)) {
          current = before;
          return false;
        }
      }
    }
    return true;
  }

  /** With the best ridges and positions for its members. */
  Solution finish() {
    current = polish(current);
    return new Solution(current, current.noisePrecision(), steps, done);
  }

  /** A search from where this one stands, at another false-alarm rate. */
  Search resumeAt(double falseAlarm) {
    Search resumed = new Search(current.support().problem(), aim.withFalseAlarm(falseAlarm));
    resumed.current = current;
    resumed.steps = steps;
    resumed.pace = pace == Pace.CROWDED ? pace : Pace.FULL;
    return resumed;
  }

  /** A search of another form of the frame, from those of some members that still pay there. */
  Search resumeOn(Problem other, ActiveSet members) {
    Search resumed = new Search(other, aim);
    resumed.steps = steps;
    resumed.pace = pace == Pace.FULL ? pace : Pace.HURRIED;
    return resumed.resumeFrom(members);
  }

  /** This search, moved to those members of another form of its frame that still pay. */
  Search resumeFrom(ActiveSet members) {
    current =
        relax(ActiveSet.of(members.support().in(current.support().problem()), members.ridges()));
    do {
      steps++;
    } while (remove());
    return this;
  }

  Pace pace() {
    return pace;
  }

  ActiveSet current() {
    return current;
  }

  int steps() {
    return steps;
  }

  /** A solution of this search's, with the places of its members. */
  Solution locate(Solution found) {
    return found.at(placement.locations((ActiveSet) found.posterior()));
  }

  Objective objective() {
    return objective;
  }

  Placement placement() {
    return placement;
  }

  /** The objective where the search stands. */
  double value() {
    return objective.of(current);
  }

  /** Each member's gain over its price, in rising order. */
  double[] margins() {
    return IntStream.range(0, current.count())
        .mapToDouble(
            member -> objective.loss(current, member) / objective.refund(current.support(), member))
        .sorted()
        .toArray();
  }

  /** Whether the candidates that were left looked better than noise. */
  boolean endedOnNearMiss() {
    return nearMiss;
  }

  /** The best ridges and positions for these members, to the user's tolerance. */
  ActiveSet polish(ActiveSet set) {
    return refit.fully(
        set, Math.max(aim.budget().tolerance(), pace == Pace.CROWDED ? pace.tolerance() : 0));
  }

  /**
   * After the last of some blocks that stood far above the rest, the refit comes before the next
   * scan.
   */
  private List<Addition> additions() {
    Optional<Addition> runnerUp = shortlist.runnerUp(current);
    if (runnerUp.isPresent()) {
      return List.of(runnerUp.get());
    }
    if (!settled && pace != Pace.HURRIED && shortlist.endedAtGap()) {
      settle();
    }
    return shortlist.best(current, settled ? Shortlist.THOROUGH : 1);
  }

  private boolean add(List<Addition> additions) {
    if (additions.isEmpty()
        || additions.get(0).profit() <= 0
        || !hasRoomFor(current, additions.get(0))) {
      return false;
    }
    Addition addition = additions.get(0);
    double gain = addition.offer().gain();
    if (gain < BEYOND_SLACK * slack) {
      return false;
    }
    // Well-separated blocks barely affect each other, so their refit can wait until additions
    // stall.
    boolean waits = !placement.unsettles(addition);
    double enough = Math.max(pace.tolerance(), SLACK * gain);
    if (!accept(waits ? addition.applyLoosely() : relax(addition.apply(), enough))) {
      return false;
    }
    settled = !waits && enough == pace.tolerance();
    slack = waits ? slack : settled ? 0 : enough;
    return true;
  }

  /**
   * A refit that was put off counts as a step, as the candidates must be looked at again after it.
   */
  private boolean settle() {
    boolean wasPutOff = !settled;
    settled = true;
    slack = 0;
    return accept(relax(current)) || wasPutOff;
  }

  private boolean remove() {
    return amend((amendments, member) -> amendments.removal(member, pace.mergeable()));
  }

  private boolean cross() {
    return amend((amendments, member) -> amendments.crossing(member, isFull(current)));
  }

  private boolean split() {
    return !isFull(current) && amend(Amendments::split);
  }

  /** Takes the first trial of a kind that gains once it is refitted. */
  private boolean amend(BiFunction<Amendments, Integer, Optional<ActiveSet>> kind) {
    Amendments amendments = new Amendments(objective, placement, current);
    for (int member = 0; member < current.count(); member++) {
      Optional<ActiveSet> trial = kind.apply(amendments, member);
      if (trial.isPresent() && accept(refit.towards(value(), trial.get(), pace.tolerance()))) {
        return true;
      }
    }
    return false;
  }

  private boolean lookAhead(List<Addition> first) {
    LookAhead lookAhead =
        new LookAhead(objective, placement, shortlist, this::relax, this::hasRoomFor);
    nearMiss = lookAhead.isNearMiss(first);
    return accept(lookAhead.from(current, first).orElse(current));
  }

  private boolean isFull(ActiveSet set) {
    return set.count() >= aim.maxActive()
        && set.support().atoms().stream().filter(Atom::isListed).count() >= aim.maxActive();
  }

  private boolean hasRoomFor(ActiveSet set, Addition addition) {
    return !isFull(set) || !addition.atom().isListed();
  }

  private ActiveSet relax(ActiveSet set) {
    return relax(set, pace.tolerance());
  }

  private ActiveSet relax(ActiveSet set, double enough) {
    return pace == Pace.HURRIED ? refit.once(set, enough) : refit.fully(set, enough);
  }

  private boolean accept(ActiveSet trial) {
    boolean gains = trial != current && objective.of(trial) > value() + RidgeFit.COARSE;
    current = gains ? trial : current;
    return gains;
  }
}
