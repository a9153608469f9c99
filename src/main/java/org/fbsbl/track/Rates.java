package org.fbsbl.track;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/**
 * How often things happen in a sequence, as the logarithms that a score adds up.
 *
 * @param gaps the chance that a source's next detection comes so many frames on, for each octave of
 *     that count
 * @param credits how much likelier a source is to give a detection than clutter is, for each grade
 *     of evidence
 * @param birth the cost of a source's start and end
 */
record Rates(double[] gaps, double[] credits, double birth) {
  /** The longest pause that is bridged, in frames. */
  static final int LONGEST_GAP = 100;

  private static final int OCTAVES = octave(LONGEST_GAP) + 1;

  /** In log evidence, where each grade ends. */
  private static final double[] GRADES = {0, 3, 12, Double.POSITIVE_INFINITY};

  /** The share of the detections that are taken for clutter before any is tracked. */
  private static final double FIRST_CLUTTER = 0.2;

  /** Before any track is known: as if each frame's sources were there throughout. */
  static Rates guessed(List<Epoch> epochs) {
    double[] tracked = new double[GRADES.length];
    epochs.forEach(
        epoch -> epoch.detections().forEach(found -> tracked[grade(found)] += 1 - FIRST_CLUTTER));
    double all = StatUtils.sum(tracked);
    return of(epochs, tracked, new double[OCTAVES], all / epochs.size());
  }

  static Rates learned(List<Epoch> epochs, List<Chain> tracks) {
    double[] tracked = new double[GRADES.length];
    double[] gaps = new double[OCTAVES];
    for (Chain track : tracks) {
      for (Chain link = track; link != null; link = link.before()) {
        tracked[grade(epochs.get(link.frame()).detections().get(link.index()))]++;
        if (link.before() != null) {
          gaps[octave(Math.abs(link.frame() - link.before().frame()))]++;
        }
      }
    }
    return of(epochs, tracked, gaps, tracks.size());
  }

  /**
   * Every count starts from about one. A detection is clutter with a chance of at least
   * exp(−evidence), whatever the tracks say.
   */
  private static Rates of(List<Epoch> epochs, double[] tracked, double[] gaps, double tracks) {
    double[] all = new double[GRADES.length];
    double[] doubtful = new double[GRADES.length];
    for (Epoch epoch : epochs) {
      for (Detection found : epoch.detections()) {
        int grade = grade(found);
        all[grade]++;
        doubtful[grade] += grade < 2 ? Math.min(1, Math.exp(-found.logEvidence())) : 0;
      }
    }
    double detections = StatUtils.sum(all) + 1;
    double[] clutter = new double[GRADES.length];
    Arrays.setAll(clutter, i -> Math.max(all[i] - tracked[i], doubtful[i]));
    double real = detections - StatUtils.sum(clutter);
    double[] credits = new double[GRADES.length];
    Arrays.setAll(
        credits,
        i -> Math.log((all[i] - clutter[i] + 0.25) / real * epochs.size() / (clutter[i] + 1)));
    double links = StatUtils.sum(gaps) + 2;
    double[] chances = new double[OCTAVES];
    Arrays.setAll(
        chances,
        i -> Math.log((gaps[i] + Math.scalb(1.0, -i)) / links / Math.max(1, (1 << i) / 2)));
    return new Rates(
        chances,
        credits,
        Math.log(epochs.size() / (tracks + 1) * (StatUtils.sum(tracked) + 2) / (tracks + 1)));
  }

  double gap(int frames) {
    return gaps[Math.min(OCTAVES - 1, octave(frames))];
  }

  double credit(Detection detection) {
    return credits[grade(detection)];
  }

  /** 1, 2, 3–4, 5–8 and so on. */
  private static int octave(int frames) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(frames - 1);
  }

  private static int grade(Detection detection) {
    int grade = 0;
    while (grade < GRADES.length - 1 && !(detection.logEvidence() < GRADES[grade])) {
      grade++;
    }
    return grade;
  }
}
