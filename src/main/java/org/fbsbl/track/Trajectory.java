package org.fbsbl.track;

import java.util.ArrayList;
import java.util.List;

/**
 * A track that was filtered both ways.
 *
 * @param step the unit of the score's time
 * @param detections in the order of time, each with what came before it
 * @param backwards the same, each with what comes after it
 */
record Trajectory(TrackScore score, double step, List<Chain> detections, List<Chain> backwards) {
  /** Smoothed, at a frame from that of the given detection to just before the next. */
  List<Factor.Course> courses(int detection, int frame) {
    double time = score.epochs().get(frame).time();
    List<Factor.Course> courses = new ArrayList<>();
    for (int f = 0; f < score.dynamics().size(); f++) {
      FilterBank past = detections.get(detection).banks()[f];
      courses.addAll(
          (detection + 1 == detections.size()
                  ? past
                  : past.fused(backwards.get(detection + 1).banks()[f].predicted(time)))
              .courses(step));
    }
    return courses;
  }
}
