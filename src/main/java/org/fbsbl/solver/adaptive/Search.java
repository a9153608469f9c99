package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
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
  private static final int CANDIDATES = 3;
  private static final int CRAMPED_LOOK_AHEAD = 3;
  private static final int MAX_LOOK_AHEAD = 30;

  /** In log evidence: a profit that no other candidate is worth probing after. */
  private static final double CLEAR = 3;

  /** Nor after a candidate of which noise offers this many in a frame. */
  private static final double HOPELESS = 2;

  /** In log evidence. */
  private static final double ROUGH = 0.5;

  private final Aim aim;
  private final Objective objective;
  private final Placement placement;
  private final RidgeFit ridgeFit;
  private ActiveSet current;
  private int steps;
  private boolean done;
  private boolean nearMiss;

  /** False while additions have put off the refit of the other members. */
  private boolean settled = true;

  Search(Problem problem, Aim aim) {
    this.aim = aim;
    objective = new Objective(problem, aim.falseAlarm(), aim.certain());
    placement =
        problem.design().isRefined()
            ? new OffGrid(problem, problem.design().continuum().orElseThrow(), aim.looksOutside())
            : new OnGrid(problem, objective);
    ridgeFit = new RidgeFit(objective);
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
  }

  /** The same, but false if it stopped where an objection held. */
  boolean advance(Objection objection) {
    done = false;
    while (!done && steps < aim.budget().maxIterations()) {
      if (isBeaten()) {
        return true;
      }
      List<Addition> additions = additions(current, settled ? CANDIDATES : 1);
      if (!additions.isEmpty()
          && additions.get(0).profit() > 0
          && objection.holds(current, additions.get(0), additions.get(0).profit())) {
        return false;
      }
      steps++;
      if (!(add(additions) || (!hurries() && (settle() || remove() || cross())))) {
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
    return resumeWith(aim.withFalseAlarm(falseAlarm));
  }

  private Search resumeWith(Aim other) {
    Search resumed = new Search(current.support().problem(), other.against(null));
    resumed.current = current;
    resumed.steps = steps;
    return resumed;
  }

  /**
   * The same after it has hurried. Crowded members move slowly and gain little, so they are fitted
   * only roughly.
   */
  Search resumeInCrowd() {
    return resumeWith(aim.withTolerance(Math.max(ROUGH, aim.budget().tolerance())));
  }

  /** A search of another form of the frame, from those of some members that still pay there. */
  Search resumeOn(Problem other, ActiveSet members) {
    Search resumed = new Search(other, aim);
    resumed.steps = steps;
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

  /** Whether it has given way to a dense fit. */
  boolean isBeaten() {
    return aim.rival() != null && aim.rival().beats(current, objective);
  }

  /** Beside a dense fit it only adds members, with one step of the refit for each. */
  boolean hurries() {
    return aim.rival() != null && aim.rival().hasEntered();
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
    return relax(set, aim.budget().tolerance());
  }

  private boolean add(List<Addition> additions) {
    if (additions.isEmpty()
        || additions.get(0).profit() <= 0
        || !hasRoomFor(current, additions.get(0))) {
      return false;
    }
    ActiveSet grown = additions.get(0).apply();
    boolean gained = accept(settleNewest(grown));
    settled = gained ? placement.unsettles(grown, grown.count() - 1) : settled;
    return gained;
  }

  /**
   * A refit that was put off counts as a step, as the candidates must be looked at again after it.
   */
  private boolean settle() {
    boolean wasPutOff = !settled;
    settled = true;
    return accept(relax(current)) || wasPutOff;
  }

  /**
   * Well-separated blocks barely affect each other, so their refit can wait until additions stall.
   */
  private ActiveSet settleNewest(ActiveSet grown) {
    return placement.unsettles(grown, grown.count() - 1) ? relax(grown) : grown;
  }

  /** Drops a member that does not pay. One with a close neighbour may merge with it instead. */
  private boolean remove() {
    for (int member = 0; member < current.count(); member++) {
      double bar = objective.refund(current.support(), member) + 1;
      boolean doubtful =
          (objective.leastLoss(current, member) < bar && loss(member) < bar)
              || hasStrongerNeighbour(member);
      if (doubtful && accept(relax(current.without(member)))) {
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
        if (accept(relax(rest.with(rest.probe(other.get()), current.ridge(member))))) {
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
      List<Atom> neighbours = placement.neighbours(current, member);
      if (neighbours.size() >= 2) {
        Addition hint = Addition.best(objective, current, neighbours);
        if (hint.isPossible()
            && hint.offer().gain() > hint.price() / 4
            && accept(relax(bestPair(member, neighbours)))) {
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

  /**
   * Blocks that are not yet in the model pass for noise, and so hide each other. This adds some at
   * a loss, to see whether they pay together. At the limit on blocks, it swaps one in instead.
   */
  private boolean lookAhead(List<Addition> first) {
    // Noise offers one near miss in a fifth of the frames, and a crowd of three in a twelfth.
    nearMiss =
        !first.isEmpty()
            && (isRarerThan(first.get(0), 0.2)
                || (first.size() == CANDIDATES && isRarerThan(first.get(CANDIDATES - 1), 1)));
    ActiveSet trial = current;
    List<Addition> next = first;
    for (int depth = 0; depth < MAX_LOOK_AHEAD && !next.isEmpty(); depth++) {
      Addition addition = next.get(0);
      boolean cramped =
          depth < CRAMPED_LOOK_AHEAD
              && objective.isCramped(trial.support(), addition.candidate().atom());
      if (!cramped && !(nearMiss && isRarerThan(addition, 1))) {
        return false;
      }
      if (!hasRoomFor(trial, addition)) {
        return accept(withoutWeakest(relax(addition.apply())));
      }
      trial =
          cramped || depth >= CRAMPED_LOOK_AHEAD
              ? relax(addition.apply())
              : settleNewest(addition.apply());
      if (accept(trial)) {
        return true;
      }
      next = additions(trial, CANDIDATES);
    }
    return false;
  }

  /** Whether noise offers fewer such candidates than {@code perFrame}; they thin out as e^−gain. */
  private boolean isRarerThan(Addition addition, double perFrame) {
    return -Math.log1p(-objective.falseAlarm()) * Math.exp(-addition.profit()) < perFrame;
  }

  private ActiveSet withoutWeakest(ActiveSet set) {
    return relax(
        IntStream.range(0, set.count())
            .filter(member -> set.support().atom(member).isListed())
            .mapToObj(set::without)
            .max(Comparator.comparingDouble(objective::of))
            .orElse(set));
  }

  /** The most promising additions, best first. */
  private List<Addition> additions(ActiveSet set, int count) {
    List<Addition> additions = new ArrayList<>();
    for (Supplier<Atom> atom : placement.candidates(set, count)) {
      Addition addition = Addition.of(objective, set, atom.get());
      if (addition.isPossible()) {
        additions.add(addition);
        if (addition.profit() > CLEAR || !isRarerThan(addition, HOPELESS)) {
          break;
        }
      }
    }
    placement
        .outsider(set)
        .map(atom -> Addition.of(objective, set, atom))
        .filter(Addition::isPossible)
        .ifPresent(additions::add);
    additions.sort(Comparator.comparingDouble(Addition::profit).reversed());
    return additions;
  }

  private boolean isFull(ActiveSet set) {
    return set.count() >= aim.maxActive()
        && set.support().atoms().stream().filter(Atom::isListed).count() >= aim.maxActive();
  }

  private boolean hasRoomFor(ActiveSet set, Addition addition) {
    return !isFull(set) || !addition.candidate().atom().isListed();
  }

  private ActiveSet relax(ActiveSet set) {
    return hurries()
        ? ridgeFit.refit(placement.move(set, RidgeFit.COARSE), RidgeFit.COARSE)
        : relax(set, Math.max(RidgeFit.COARSE, aim.budget().tolerance()));
  }

  private ActiveSet relax(ActiveSet start, double tolerance) {
    return RidgeFit.repeat(
        start, tolerance, set -> ridgeFit.refit(placement.move(set, tolerance), tolerance));
  }

  private boolean accept(ActiveSet trial) {
    boolean gains = trial != current && objective.of(trial) > value() + RidgeFit.COARSE;
    current = gains ? trial : current;
    return gains;
  }
}
