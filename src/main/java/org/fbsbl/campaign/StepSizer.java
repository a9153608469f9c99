package org.fbsbl.campaign;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.fbsbl.campaign.store.Step;

/**
 * Cuts the pending work into steps. Each costs a second or so, and a killed run loses the one that
 * it was in. So they start small, and grow with the work that is done, up to about five minutes.
 */
final class StepSizer {
  private static final long FIRST_FRAMES_PER_CORE = 1000;
  private static final int GROWTH = 3;
  private static final double LONGEST_SECONDS = 300;

  private StepSizer() {}

  /** Takes the next step's slices off {@code pending}. {@code fixed} is the job's step_frames. */
  static List<Slice> next(Deque<Slice> pending, List<Step> done, int cores, OptionalLong fixed) {
    long affordable =
        (long) Math.max(1, LONGEST_SECONDS * cores / coreSecondsPerFrame(done).orElse(0));
    long grown =
        Math.max(
            FIRST_FRAMES_PER_CORE * cores, GROWTH * done.stream().mapToLong(Step::frames).sum());
    long room = fixed.orElse(Math.min(grown, affordable));
    Slice first = pending.remove();
    // Each step rereads the small columns and the start of a row group, so cuts are few.
    long least = fixed.orElse(Math.min(affordable, first.file().frames() / 3));
    if (first.frames() > Math.max(room, least)) {
      long cut = first.first() + Math.max(room, least);
      pending.addFirst(new Slice(first.file(), cut, first.end()));
      return List.of(new Slice(first.file(), first.first(), cut));
    }
    List<Slice> slices = new ArrayList<>(List.of(first));
    for (room -= first.frames();
        !pending.isEmpty() && pending.element().frames() <= room && pending.element().isWhole(); ) {
      room -= pending.element().frames();
      slices.add(pending.remove());
    }
    return slices;
  }

  /** From the largest of the last few steps, on which the fixed costs weigh least. */
  private static OptionalDouble coreSecondsPerFrame(List<Step> done) {
    return done.stream()
        .skip(Math.max(0, done.size() - 5))
        .max(Comparator.comparingLong(Step::frames))
        .filter(step -> step.frames() > 0)
        .stream()
        .mapToDouble(step -> step.coreSeconds() / step.frames())
        .findAny();
  }
}
