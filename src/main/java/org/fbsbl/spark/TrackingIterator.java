package org.fbsbl.spark;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.fbsbl.track.Detection;
import org.fbsbl.track.Epoch;
import org.fbsbl.track.Factor;
import org.fbsbl.track.Follower;
import org.fbsbl.track.Space;
import org.jspecify.annotations.Nullable;

/**
 * Turns a partition's frames, sorted by sequence and time, into the rows of {@link
 * TrackColumns#follow}.
 */
final class TrackingIterator implements Iterator<Row> {
  private static final int SEQUENCE = 0;
  private static final int TIME = 1;
  private static final int DIGEST = 2;
  private static final int SHOWN = 3;

  /** The ledger's columns before its groups. */
  private static final int SUMS = 6;

  /**
   * After the three columns above, a frame has some to show, its groups, its powers and evidences,
   * each coordinate's values and deviations, and its truth.
   *
   * @param file where the file is among the shown, if each has a time of its own; else −1
   */
  record Layout(Space space, int shown, int groups, int truths, int file) implements Serializable {}

  private final Layout layout;
  private final int coordinates;
  private final int lists;
  private final int ledgerAt;
  private final Iterator<Row> frames;
  private final Deque<Row> ready = new ArrayDeque<>();

  private Follower<Row> follower;
  private @Nullable Row last;
  private double origin;
  private double step = 1;
  private @Nullable Sums sums;

  /** Of some frames in a row that share their sequence and groups. */
  private static final class Sums {
    private final Row first;
    private long digest;
    private long frames;
    private long points;
    private long scored;
    private double ospa;

    Sums(Row first) {
      this.first = first;
    }
  }

  TrackingIterator(Layout layout, Iterator<Row> frames) {
    this.layout = layout;
    this.frames = frames;
    coordinates = layout.space.names().size();
    lists = SHOWN + layout.shown + layout.groups;
    ledgerAt = layout.shown + 3 * coordinates + 3;
    follower = new Follower<>(layout.space);
  }

  @Override
  public boolean hasNext() {
    while (ready.isEmpty() && frames.hasNext()) {
      add(frames.next());
    }
    if (ready.isEmpty()) {
      endSequence();
    }
    return !ready.isEmpty();
  }

  @Override
  public Row next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  private void add(Row frame) {
    if (last != null && last.getLong(SEQUENCE) != frame.getLong(SEQUENCE)) {
      endSequence();
    }
    if (last != null) {
      double advance = frame.getDouble(TIME) - last.getDouble(TIME);
      if (layout.file >= 0
          && !Objects.equals(last.get(SHOWN + layout.file), frame.get(SHOWN + layout.file))) {
        origin += step - advance;
      } else if (advance > 0) {
        step = advance;
      }
    }
    last = frame;
    double[][] values = new double[coordinates][];
    double[][] deviations = new double[coordinates][];
    for (int i = 0; i < coordinates; i++) {
      values[i] = FrameRows.doubles(frame, lists + 2 + 2 * i);
      deviations[i] = FrameRows.doubles(frame, lists + 3 + 2 * i);
    }
    List<Detection> found =
        layout.space.detections(
            values,
            deviations,
            FrameRows.doubles(frame, lists),
            FrameRows.doubles(frame, lists + 1));
    follower.add(frame, new Epoch(origin + frame.getDouble(TIME), found)).forEach(this::emit);
  }

  private void endSequence() {
    follower.finish().forEach(this::emit);
    closeSums();
    follower = new Follower<>(layout.space);
    last = null;
    origin = 0;
    step = 1;
  }

  private void emit(Follower.Followed<Row> followed) {
    Row frame = followed.frame();
    for (Follower.Point point : followed.points()) {
      @Nullable Object[] cells = new Object[ledgerAt + SUMS + layout.groups];
      for (int i = 0; i < layout.shown; i++) {
        cells[i] = frame.get(SHOWN + i);
      }
      Detection detection = point.detection();
      cells[layout.shown] = point.track();
      cells[layout.shown + 1] = detection != null;
      for (int i = 0; i < coordinates; i++) {
        Factor.Course course = point.courses().get(i);
        cells[layout.shown + 2 + 2 * i] = course.value();
        cells[layout.shown + 3 + 2 * i] = course.deviation();
        cells[layout.shown + 2 + 2 * coordinates + i] = course.rate();
      }
      cells[ledgerAt - 1] = detection == null ? null : detection.powerDb();
      ready.add(RowFactory.create(cells));
    }
    count(frame, followed.points());
  }

  private void count(Row frame, List<Follower.Point> points) {
    for (int i = SHOWN + layout.shown; i < lists && sums != null; i++) {
      if (!Objects.deepEquals(sums.first.get(i), frame.get(i))) {
        closeSums();
      }
    }
    sums = sums == null ? new Sums(frame) : sums;
    sums.digest ^= frame.getLong(DIGEST);
    sums.frames++;
    sums.points += points.size();
    if (layout.truths > 0
        && !frame.isNullAt(frame.size() - 1)
        && !frame.isNullAt(frame.size() - layout.truths)) {
      double[][] truth = new double[layout.truths][];
      Arrays.setAll(truth, i -> FrameRows.doubles(frame, frame.size() - layout.truths + i));
      sums.scored++;
      sums.ospa +=
          layout.space.ospaDeg(points.stream().map(Follower.Point::courses).toList(), truth);
    }
  }

  private void closeSums() {
    if (sums != null) {
      @Nullable Object[] cells = new Object[ledgerAt + SUMS + layout.groups];
      Object[] totals = {
        sums.first.getLong(SEQUENCE), sums.digest, sums.frames, sums.points, sums.scored, sums.ospa
      };
      System.arraycopy(totals, 0, cells, ledgerAt, SUMS);
      for (int i = 0; i < layout.groups; i++) {
        cells[ledgerAt + SUMS + i] = sums.first.get(SHOWN + layout.shown + i);
      }
      ready.add(RowFactory.create(cells));
      sums = null;
    }
  }
}
