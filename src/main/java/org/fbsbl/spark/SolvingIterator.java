package org.fbsbl.spark;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.Scores;
import org.fbsbl.model.SolvedFrame;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.Observation;
import org.jspecify.annotations.Nullable;

/**
 * Solves the frames of a partition. It reads a batch ahead to share the matched filter's product,
 * but solves one frame for each row that it gives out, so memory stays bounded.
 */
final class SolvingIterator implements Iterator<@Nullable Object[]> {
  private static final int BATCH_FRAMES = 32;
  private static final long BATCH_VALUES = 1 << 17;

  private record Pending(Cells cells, Supplier<Outcome> outcome) {}

  private record Accepted(
      Cells cells, Frame frame, Dictionary dictionary, Observation observation) {}

  private final Recipe recipe;
  private final EstimateColumns columns;
  private final Iterator<Cells> input;
  private final int carried;
  private final int idColumn;
  private final boolean surveyed;
  private final Progress progress;
  private final Queue<Pending> pending = new ArrayDeque<>();
  private final List<Accepted> batch = new ArrayList<>();

  /**
   * {@code surveyed} says that columns of nulls have been left out of the table. Without that, only
   * a complex dictionary shows that a null imaginary part is a loss.
   */
  SolvingIterator(
      Recipe recipe,
      Iterator<Cells> input,
      List<String> carried,
      boolean surveyed,
      Progress progress) {
    this.surveyed = surveyed;
    this.recipe = recipe;
    this.input = input;
    this.carried = carried.size();
    idColumn = carried.indexOf("id");
    this.progress = progress;
    columns = new EstimateColumns(recipe.model());
    progress.noteBlas();
  }

  @Override
  public boolean hasNext() {
    return !pending.isEmpty() || input.hasNext();
  }

  @Override
  public @Nullable Object[] next() {
    if (pending.isEmpty()) {
      readBatch();
    }
    Pending next = pending.remove();
    Outcome outcome =
        SlowFrames.watching(() -> name(next.cells()), next.outcome(), progress::noteSlow);
    progress.count(outcome);
    return columns.row(next.cells(), carried, outcome);
  }

  private String name(Cells cells) {
    return idColumn < 0
        ? "without an id"
        : String.valueOf(cells.get(FrameColumn.values().length + idColumn));
  }

  private void readBatch() {
    long values = 0;
    for (int i = 0; i < BATCH_FRAMES && values < BATCH_VALUES && input.hasNext(); i++) {
      values += accept(input.next());
    }
    matchBatch();
  }

  /** Returns how many values the frame holds on to. */
  private long accept(Cells cells) {
    Accepted accepted;
    Frame frame;
    try {
      FrameDecoder decoder = new FrameDecoder(cells);
      frame =
          recipe.corrected(
              decoder.frame(
                  decoder.truthLists(
                      recipe.model().truthLists(), FrameColumn.values().length + carried)));
      Dictionary dictionary = recipe.model().dictionaryFor(frame);
      if (surveyed || dictionary.isComplex()) {
        decoder.requireImaginaryParts();
      }
      accepted = new Accepted(cells, frame, dictionary, recipe.observe(frame, dictionary));
    } catch (RuntimeException bad) {
      matchBatch();
      pending.add(new Pending(cells, () -> Outcome.Rejected.by(bad)));
      return BATCH_VALUES;
    }
    if (!batch.isEmpty() && batch.get(0).dictionary() != accepted.dictionary()) {
      matchBatch();
    }
    batch.add(accepted);
    Dictionary dictionary = accepted.dictionary();
    long snapshots = accepted.observation().data().columns();
    return snapshots * (dictionary.rows() + dictionary.columns())
        + (frame.phi() == null ? 0 : frame.phi().re().length);
  }

  private void matchBatch() {
    if (batch.isEmpty()) {
      return;
    }
    long start = System.nanoTime();
    List<Supplier<Estimate>> solves = prepare(batch);
    long shared = (System.nanoTime() - start) / batch.size();
    for (int i = 0; i < batch.size(); i++) {
      Accepted accepted = batch.get(i);
      Supplier<Estimate> solve = solves.get(i);
      pending.add(new Pending(accepted.cells(), () -> finish(accepted, solve, shared)));
    }
    batch.clear();
  }

  private List<Supplier<Estimate>> prepare(List<Accepted> frames) {
    Fbsbl solver = recipe.solver();
    try {
      return solver.batch(
          frames.get(0).dictionary(), frames.stream().map(Accepted::observation).toList());
    } catch (RuntimeException oneIsBad) {
      // Alone, only the bad frame fails again.
      return frames.stream()
          .<Supplier<Estimate>>map(
              frame -> () -> solver.solve(frame.dictionary(), frame.observation()))
          .toList();
    }
  }

  private Outcome finish(Accepted accepted, Supplier<Estimate> solve, long sharedNanos) {
    try {
      long start = System.nanoTime();
      Estimate estimate = solve.get();
      if (!Double.isFinite(estimate.residual())) {
        throw new ArithmeticException("the estimate is not finite");
      }
      Recovery recovery = recipe.model().interpret(estimate);
      double microseconds = (System.nanoTime() - start + sharedNanos) / 1e3;
      Scores scores =
          Scores.of(
              recovery, accepted.frame().truth(), accepted.dictionary(), estimate.snapshots());
      return new Outcome.Solved(
          new SolvedFrame(estimate, recovery, accepted.frame().truth(), scores, microseconds));
    } catch (RuntimeException failure) {
      return Outcome.Rejected.by(failure);
    }
  }
}
