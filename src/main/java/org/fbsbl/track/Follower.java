package org.fbsbl.track;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Tracks a sequence of any length in flat memory. It is cut into windows that overlap, and a track
 * hands its number on through a detection that both windows share.
 *
 * @param <F> what the caller knows a frame by
 */
public final class Follower<F> {
  private static final int WINDOW = 2000;

  /** A window sees so many frames on either side of those that it decides. */
  private static final int MARGIN = Rates.LONGEST_GAP;

  /**
   * One track in one frame.
   *
   * @param courses in the order of {@link Space#names}
   * @param detection null where the track bridges the frame
   */
  public record Point(long track, List<Factor.Course> courses, @Nullable Detection detection) {}

  /** A frame, with its tracks in the order of their numbers. */
  public record Followed<F>(F frame, Epoch epoch, List<Point> points) {}

  private final Space space;
  private final List<Followed<F>> window = new ArrayList<>();

  /** The frames at the start of the window that an earlier one decided. */
  private int decided;

  private long tracks;

  public Follower(Space space) {
    this.space = space;
  }

  /**
   * Takes the frames in the order of time. Returns those that are now final, which are mostly none.
   */
  public List<Followed<F>> add(F frame, Epoch epoch) {
    window.add(new Followed<>(frame, epoch, new ArrayList<>()));
    return window.size() < WINDOW + MARGIN ? List.of() : decide(WINDOW, MARGIN);
  }

  /** Returns the rest. */
  public List<Followed<F>> finish() {
    return decide(window.size(), 0);
  }

  private List<Followed<F>> decide(int end, int kept) {
    List<Epoch> epochs = window.stream().map(Followed::epoch).toList();
    if (epochs.stream().anyMatch(epoch -> !epoch.detections().isEmpty())) {

      List<Trajectory> all = new ArrayList<>(new Tracker(space, epochs).trajectories());
      all.removeIf(track -> firstOpen(track) == track.detections().size());
      all.sort(Comparator.comparingInt(track -> track.detections().get(firstOpen(track)).frame()));
      all.forEach(track -> draw(track, end));
    }
    List<Followed<F>> done = List.copyOf(window.subList(0, end - kept));
    window.subList(0, end - kept).clear();
    decided = kept;
    done.forEach(frame -> frame.points.sort(Comparator.comparingLong(Point::track)));
    return done;
  }

  /** Up to its last detection before the end. The next window bridges from there, if it goes on. */
  private void draw(Trajectory track, int end) {
    List<Chain> detections = track.detections();
    int first = firstOpen(track);
    if (detections.get(first).frame() >= end) {
      return;
    }
    long number = -1;
    int from = detections.get(first).frame();
    for (int k = first - 1; k >= 0 && number < 0; k--) {
      OptionalLong earlier = numberAt(detections.get(k));
      if (earlier.isPresent() && lastFrameOf(earlier.getAsLong()) < decided) {
        number = earlier.getAsLong();
        from = lastFrameOf(number) + 1;
      }
    }
    number = number < 0 ? tracks++ : number;
    for (int k = 0; k < detections.size() && detections.get(k).frame() < end; k++) {
      Chain link = detections.get(k);
      boolean goesOn = k + 1 < detections.size() && detections.get(k + 1).frame() < end;
      for (int frame = Math.max(from, link.frame());
          frame < (goesOn ? detections.get(k + 1).frame() : link.frame() + 1);
          frame++) {
        window
            .get(frame)
            .points
            .add(
                new Point(
                    number,
                    track.courses(k, frame),
                    k >= first && frame == link.frame() ? detectionOf(link) : null));
      }
    }
  }

  /** Its first detection in a frame that is not decided yet. */
  private int firstOpen(Trajectory track) {
    return (int) track.detections().stream().takeWhile(link -> link.frame() < decided).count();
  }

  private OptionalLong numberAt(Chain link) {
    return window.get(link.frame()).points.stream()
        .filter(point -> detectionOf(link).equals(point.detection))
        .mapToLong(Point::track)
        .findAny();
  }

  private int lastFrameOf(long track) {
    int frame = window.size() - 1;
    while (window.get(frame).points.stream().noneMatch(point -> point.track == track)) {
      frame--;
    }
    return frame;
  }

  private Detection detectionOf(Chain link) {
    return window.get(link.frame()).epoch.detections().get(link.index());
  }
}
