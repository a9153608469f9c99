package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Problem;
import org.jspecify.annotations.Nullable;

/**
 * Climbs the {@link Objective} by adding, removing, splitting and merging blocks. A step is taken
 * only if it gains, and the objective is bounded, so the search ends.
 */
public final class Search {

  /**
   * Of an addition's gain: what the refit after it may leave, as the next addition upsets it
   * anyway.
   */
  private static final double SLACK = 0.03;

  /** For each frame. With fewer, a lower threshold hardly changes the error. */
  private static final double FEWEST_ALARMS = 0.05;

  private final SearchOptions options;
  private final Objective objective;
  private final Placement placement;
  private final Shortlist shortlist;
  private final Refit refit;
  private final @Nullable DenseRival rival;
  private ActiveSet current;

  private boolean done;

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
    /** It leads, with so many members that mending them would cost far more than it gains. */
    SPENT,
    BEATEN;

    /** In log evidence. */
    private static final double ROUGH = 0.5;

    /**
     * In a crowd all members have neighbours, and one that is worth so many penalties is left
     * alone.
     */
    private static final double MERGEABLE = 15;

    double mergeable() {
      return this == FULL ? Double.POSITIVE_INFINITY : this == CROWDED ? MERGEABLE : 0;
    }

    double tolerance() {
      return this == CROWDED || this == SPENT ? ROUGH : RidgeFit.COARSE;
    }
  }

  /** Beside a dense rival, it hurries once the blocks crowd. */
  public Search(Problem problem, SearchOptions options, @Nullable DenseRival rival) {
    this.rival = rival;
    this.options = options;
    objective = new Objective(problem, options.falseAlarm(), options.minActive());
    placement =
        problem.design().isRefined()
            ? new OffGrid(
                problem, problem.design().continuum().orElseThrow(), options.looksOutside())
            : new OnGrid(problem, objective);
    shortlist = new Shortlist(objective, placement);
    refit = new Refit(objective, placement);
    current = ActiveSet.empty(problem);
  }

  /** Moves to those members of another form of the frame that still pay. */
  public Search resumeFrom(ActiveSet members) {
    if (members.count() > 0) {
      pace = rival != null && rival.hasEntered() ? Pace.HURRIED : pace;
      current =
          relax(ActiveSet.of(members.support().in(current.support().problem()), members.ridges()));
      for (boolean removed = true; removed; ) {
        removed = options.steps().take() && remove();
      }
    }
    return this;
  }

  /** Steps until nothing gains, and then {@link #finish}es. */
  public ActiveSet run() {
    for (boolean going = true; going; ) {
      going = step();
    }
    return finish();
  }

  /** False once nothing gains, or no step is left. */
  public boolean step() {
    pace = rival == null ? pace : rival.pace(this, false);
    if (done || pace == Pace.BEATEN || pace == Pace.SPENT || !options.steps().take()) {
      return false;
    }
    List<Addition> additions = additions();
    if (add(additions)) {
      return true;
    }
    shortlist.forgetRunnersUp();
    if (rival != null && pace == Pace.HURRIED) {
      pace = slack > 0 && settle() ? pace : rival.pace(this, true);
      settled = false;
    } else {
      done = !(settle() || remove() || cross() || split() || lookAhead(additions));
    }
    return !done;
  }

  /**
   * With the best ridges and positions for its members, of which at least as many are listed as are
   * known to be there.
   */
  public ActiveSet finish() {
    current = pace == Pace.BEATEN ? current : polish(current);
    for (int listed = current.support().listed(); listed < options.minActive(); listed++) {
      force(false);
    }
    return current;
  }

  /** Adds the best block, whether or not it pays. */
  public ActiveSet force(boolean mayLieOutside) {
    List<Atom> atoms = new ArrayList<>();
    placement.candidates(current, Shortlist.THOROUGH).forEach(lead -> atoms.add(lead.atom().get()));
    placement.outsider(current).filter(atom -> mayLieOutside).ifPresent(atoms::add);
    if (!atoms.isEmpty()) {
      Addition best = Addition.best(objective, current, atoms);
      ActiveSet grown =
          current.with(best.candidate(), Math.min(Newton.SILENT, best.offer().ridge()));
      ActiveSet polished = polish(grown);
      current = polished.count() == grown.count() ? polished : grown;
    }
    return current;
  }

  /**
   * With the blocks that fade into the noise, down to a local false discovery rate of a half
   * (Efron, 2004). Noise offers as many for each unit of gain as it has false alarms. True ones are
   * taken to be as dense there as those that were found suggest, which is Σ 1 / gain.
   */
  public static ActiveSet withFadingBlocks(ActiveSet set, SearchOptions options) {
    Objective objective = new Objective(set.support().problem(), options.falseAlarm(), 0);
    double density =
        IntStream.range(0, set.count())
            .mapToDouble(member -> 1 / Math.max(1, objective.loss(set, member)))
            .sum();
    // In powers of two, so that frames share their thresholds.
    double alarms = Math.scalb(1.0, (int) Math.round(Math.log(Math.min(density, 2)) / Math.log(2)));
    SearchOptions lenient = options.withFalseAlarm(-Math.expm1(-alarms));
    if (alarms < FEWEST_ALARMS || lenient.falseAlarm() <= options.falseAlarm()) {
      return set;
    }
    Search search = new Search(set.support().problem(), lenient, null);
    search.current = set;
    search.pace =
        set.support().problem().design().isRefined() && DenseRival.isCrowded(set)
            ? Pace.CROWDED
            : Pace.FULL;
    List<Addition> additions = search.additions();
    return search.add(additions) || search.split() || search.lookAhead(additions)
        ? withFadingBlocks(search.run(), lenient)
        : set;
  }

  Pace pace() {
    return pace;
  }

  public ActiveSet current() {
    return current;
  }

  /** The objective where the search stands. */
  public double value() {
    return objective.of(current);
  }

  /** Of each member's gain over its penalty. */
  DoubleSummaryStatistics margins() {
    return IntStream.range(0, current.count())
        .mapToDouble(
            member -> objective.loss(current, member) / objective.refund(current.support(), member))
        .summaryStatistics();
  }

  /** The best ridges and positions for these members, to the user's tolerance. */
  public ActiveSet polish(ActiveSet set) {
    return refit.fully(
        set,
        Math.max(
            options.tolerance(), pace == Pace.FULL || pace == Pace.HURRIED ? 0 : pace.tolerance()));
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

    return accept(lookAhead.from(current, first).orElse(current));
  }

  private boolean isFull(ActiveSet set) {
    return set.count() >= options.maxActive() && set.support().listed() >= options.maxActive();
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
