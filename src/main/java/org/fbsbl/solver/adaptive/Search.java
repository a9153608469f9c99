package org.fbsbl.solver.adaptive;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.BlockEvidence;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.core.Support;
import org.jspecify.annotations.Nullable;

/**
 * Climbs the {@link Objective} by adding, removing, splitting and merging blocks. A step is taken
 * only if it gains, and the objective is bounded, so the search ends.
 */
final class Search {

  /** In log evidence. */
  private static final double ROUGH = 0.5;

  /**
   * Of an addition's gain: what the refit after it may leave, as the next addition upsets it
   * anyway.
   */
  private static final double SLACK = 0.03;

  /** An addition that gains less than so many times what a refit left may only be mending that. */
  private static final double BEYOND_SLACK = 3;

  /** Of its price: what a neighbour must gain for a member to be split on trial. */
  private static final double HINT = 0.25;

  /** In a crowd all members have neighbours, and one that is worth so many prices is left alone. */
  private static final double MERGEABLE = 15;

  private final Aim aim;
  private final Objective objective;
  private final Placement placement;
  private final Shortlist shortlist;
  private final Refit refit;
  private ActiveSet current;
  private @Nullable ActiveSet relaxed;
  private int steps;
  private boolean done;
  private boolean nearMiss;

  /** False while additions have put off the refit of the other members. */
  private boolean settled = true;

  private double slack;
  private double tolerance = RidgeFit.COARSE;
  private Pace pace = Pace.FULL;

  /** How much care a search still deserves. */
  enum Pace {
    FULL,
    /** It only adds members, with one round of the refit for each. */
    HURRIED,
    BEATEN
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

    default Pace pace(ActiveSet set, Objective objective) {
      return Pace.FULL;
    }
  }

  /** The same, but false if it stopped where an objection held. */
  boolean advance(Objection objection) {
    done = false;
    shortlist.forgetRunnersUp();
    while (!done && steps < aim.budget().maxIterations()) {
      pace = objection.pace(current, objective);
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
      boolean mended = hurries() ? slack > 0 && settle() : settle() || remove() || cross();
      if (!mended) {
        ActiveSet before = current;
        done = hurries() || !(split() || lookAhead(additions));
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
    resumed.tolerance = tolerance;
    return resumed;
  }

  /**
   * Makes up for its hurry. Crowded members move slowly and gain little, so they are fitted only
   * roughly.
   */
  Solution runInCrowd() {
    tolerance = ROUGH;
    settled = false;
    relaxed = null;
    return run();
  }

  /** A search of another form of the frame, from those of some members that still pay there. */
  Search resumeOn(Problem other, ActiveSet members) {
    Search resumed = new Search(other, aim);
    resumed.steps = steps;
    resumed.pace = pace;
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

  private boolean hurries() {
    return pace != Pace.FULL;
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
        .mapToDouble(member -> loss(member) / objective.refund(current.support(), member))
        .sorted()
        .toArray();
  }

  /** Whether the candidates that were left looked better than noise. */
  boolean endedOnNearMiss() {
    return nearMiss;
  }

  /** The best ridges and positions for these members, to the user's tolerance. */
  ActiveSet polish(ActiveSet set) {
    return refit.fully(set, Math.max(aim.budget().tolerance(), tolerance == ROUGH ? ROUGH : 0));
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
    if (!settled && !hurries() && shortlist.endedAtGap()) {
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
    double enough = Math.max(tolerance, SLACK * gain);
    if (!accept(waits ? addition.applyLoosely() : relax(addition.apply(), enough))) {
      return false;
    }
    settled = !waits && enough == tolerance;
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
    boolean gained = current != relaxed && accept(relax(current));
    relaxed = current;
    return gained || wasPutOff;
  }

  /** Drops a member that does not pay. One with a close neighbour may merge with it instead. */
  private boolean remove() {
    for (int member = 0; member < current.count(); member++) {
      double bar = objective.refund(current.support(), member) + 1;
      boolean doubtful =
          (objective.leastLoss(current, member) < bar && loss(member) < bar)
              || (hasStrongerNeighbour(member)
                  && (tolerance != ROUGH || loss(member) < MERGEABLE * bar));
      if (doubtful && attempt(current.without(member))) {
        return true;
      }
    }
    return false;
  }

  /** Moves a member into the wanted range, or out of it. */
  private boolean cross() {
    for (int member = 0; member < current.count(); member++) {
      Optional<Atom> other =
          placement
              .counterpart(current, member)
              .filter(atom -> !atom.isListed() || !isFull(current));
      if (other.isPresent()) {
        ActiveSet rest = current.without(member);
        if (attempt(rest.with(rest.probe(other.get()), current.ridge(member)))) {
          return true;
        }
      }
    }
    return false;
  }

  private double loss(int member) {
    BlockEvidence evidence = current.evidence(member);
    return objective.gain(
        evidence,
        current.ridge(member),
        current.misfit() + evidence.explained(current.ridge(member)));
  }

  private boolean hasStrongerNeighbour(int member) {
    Support support = current.support();
    for (int other = 0; other < current.count(); other++) {
      if (current.ridge(other) < current.ridge(member)
          && placement.areClose(support.atom(member), support.atom(other))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Puts two neighbours in a member's place, if the residual around it hints at a second source.
   */
  private boolean split() {
    for (int member = 0; member < current.count() && !isFull(current); member++) {
      Atom atom = current.support().atom(member);
      double least = HINT * objective.price(current.support(), atom);
      List<Atom> neighbours =
          objective.mostGain(atom, placement.beside(current, member), current.misfit()) > least
              ? placement.neighbours(current, member)
              : List.of();
      if (neighbours.size() >= 2) {
        Addition hint = Addition.best(objective, current, neighbours);
        if (hint.isPossible()
            && hint.offer().gain() > HINT * hint.price()
            && attempt(bestPair(member, neighbours))) {
          return true;
        }
      }
    }
    return false;
  }

  private ActiveSet bestPair(int member, List<Atom> neighbours) {
    ActiveSet others = current.without(member);
    ActiveSet best = others;
    for (int i = 0; i + 1 < neighbours.size(); i++) {
      ActiveSet half = others.with(others.probe(neighbours.get(i)), 2 * current.ridge(member));
      ActiveSet pair =
          Addition.best(objective, half, neighbours.subList(i + 1, neighbours.size())).apply();
      best = i == 0 || objective.of(pair) > objective.of(best) ? pair : best;
    }
    return best;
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
    return relax(set, tolerance);
  }

  private ActiveSet relax(ActiveSet set, double enough) {
    return hurries() ? refit.once(set, enough) : refit.fully(set, enough);
  }

  /** Takes a trial if it gains once it is refitted. */
  private boolean attempt(ActiveSet trial) {
    return accept(refit.towards(value(), trial, tolerance));
  }

  private boolean accept(ActiveSet trial) {
    boolean gains = trial != current && objective.of(trial) > value() + RidgeFit.COARSE;
    current = gains ? trial : current;
    return gains;
  }
}
