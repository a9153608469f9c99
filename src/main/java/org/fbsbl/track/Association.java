package org.fbsbl.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pass through a sequence, forwards or backwards. In each frame, one assignment gives the
 * detections to the chains so far: the heads. The chains of the pass before, which ran the other
 * way, are their tails, and let the assignment see both sides of the frame. So a pass joins, splits
 * and uncrosses what the last one got wrong (after Collins, 2012).
 */
final class Association {
  /** For so many frames a chain that is no track yet waits for its next detection. */
  static final int PATIENCE = 6;

  private static final int MOST_HEADS = 3 * Space.MOST_DETECTIONS;

  private final TrackScore score;
  private final List<Chain> heads = new ArrayList<>();
  private final List<Chain> tails = new ArrayList<>();
  private final List<Chain> ended = new ArrayList<>();

  /** For each frame, the earlier chains' links in it. */
  private final List<List<Chain>> earlier = new ArrayList<>();

  /** A place for one detection: after a head, before a tail, or between both. */
  private record Slot(@Nullable Chain head, @Nullable Chain tail, double worth) {}

  private Association(TrackScore score, List<Chain> opposite) {
    this.score = score;
    score.epochs().forEach(epoch -> earlier.add(new ArrayList<>(epoch.detections().size())));
    opposite.forEach(chain -> chain.links().forEach(link -> earlier.get(link.frame()).add(link)));
  }

  /** Returns the chains of two detections or more. */
  static List<Chain> pass(TrackScore score, boolean forwards, List<Chain> opposite) {
    Association pass = new Association(score, opposite);
    int frames = score.epochs().size();
    for (int i = 0; i < frames; i++) {
      pass.enter(forwards ? i : frames - 1 - i);
    }
    return Stream.concat(pass.ended.stream(), pass.heads.stream())
        .filter(chain -> chain.length() > 1)
        .toList();
  }

  private void enter(int frame) {
    int count = score.epochs().get(frame).detections().size();
    if (count == 0) {
      return;
    }
    retire(frame);
    tails.removeIf(tail -> tail.frame() == frame);
    for (Chain link : earlier.get(frame)) {
      if (link.before() != null) {
        tails.add(link.before());
      }
    }
    List<Slot> slots = slots();
    double[][] gains = new double[count][slots.size()];
    Chain[][] grown = new Chain[count][slots.size()];
    Chain[] lone = new Chain[count];
    for (int index = 0; index < count; index++) {
      lone[index] = score.start(frame, index);
      double alone = score.worth(lone[index]);
      for (int s = 0; s < slots.size(); s++) {
        Slot slot = slots.get(s);
        if (Objects.requireNonNullElse(slot.head, slot.tail).reaches(lone[index])) {
          grown[index][s] =
              slot.head == null ? lone[index] : score.extended(slot.head, frame, index);
          gains[index][s] = worth(grown[index][s], slot.tail) - slot.worth - alone;
        }
      }
    }
    int[] chosen = Assignment.best(gains);
    int waiting = heads.size();
    for (int index = 0; index < count; index++) {
      if (chosen[index] == Assignment.NONE || chosen[index] >= waiting) {
        heads.add(lone[index]);
      } else {
        heads.set(chosen[index], grown[index][chosen[index]]);
      }
    }
  }

  /** One for each head in their order, and then one for each tail that no head takes. */
  private List<Slot> slots() {
    double[] alone = new double[tails.size()];
    Arrays.setAll(alone, t -> score.worth(tails.get(t)));
    double[][] gains = new double[heads.size()][tails.size()];
    double[] worths = new double[heads.size()];
    for (int h = 0; h < heads.size(); h++) {
      worths[h] = score.worth(heads.get(h));
      for (int t = 0; t < tails.size(); t++) {
        if (heads.get(h).reaches(tails.get(t))) {
          gains[h][t] = score.joined(heads.get(h), tails.get(t)) - worths[h] - alone[t];
        }
      }
    }
    int[] partners = Assignment.best(gains);
    List<Slot> slots = new ArrayList<>();
    boolean[] taken = new boolean[tails.size()];
    for (int h = 0; h < heads.size(); h++) {
      int t = partners[h];
      if (t == Assignment.NONE) {
        slots.add(new Slot(heads.get(h), null, worths[h]));
      } else {
        slots.add(new Slot(heads.get(h), tails.get(t), worths[h] + alone[t] + gains[h][t]));
        taken[t] = true;
      }
    }
    for (int t = 0; t < tails.size(); t++) {
      if (!taken[t]) {
        slots.add(new Slot(null, tails.get(t), alone[t]));
      }
    }
    return slots;
  }

  private double worth(Chain head, @Nullable Chain tail) {
    return tail == null
        ? score.worth(head)
        : Math.max(score.joined(head, tail), score.worth(head) + score.worth(tail));
  }

  /** Ends the heads that have waited too long, and past a limit those that have waited longest. */
  private void retire(int frame) {
    if (heads.size() > MOST_HEADS) {
      heads.sort(Comparator.comparingInt(head -> Math.abs(frame - head.frame())));
    }
    for (int h = heads.size() - 1; h >= 0; h--) {
      Chain head = heads.get(h);
      if (h >= MOST_HEADS
          || Math.abs(frame - head.frame())
              > (score.isTrack(head) ? Rates.LONGEST_GAP : PATIENCE)) {
        ended.add(heads.remove(h));
      }
    }
  }
}
