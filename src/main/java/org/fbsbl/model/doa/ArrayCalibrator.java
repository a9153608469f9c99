package org.fbsbl.model.doa;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.config.UsageException;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Calibrator;
import org.fbsbl.model.Frame;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Geometry;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.array.Sky;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Phasors;

/** Finds an array's gains in a few passes over a campaign, each of which takes one step. */
record ArrayCalibrator(SensorArray array, Continuum continuum) implements Calibrator, Serializable {
  /** Errors of 10° take about four passes, and arbitrary phases about ten. */
  private static final int MOST_PASSES = 25;

  /** Each task then holds a few matrices of 32 MB. */
  private static final int MOST_SENSORS = 1024;

  /** The modulus and the phase of a common factor. */
  private static final int ALWAYS_OPEN = 2;

  /** The last pass, and what it led to. */
  private record Fit(
      Receivers receivers, Tally<GainEquations> tally, int open, int passes, boolean settled) {}

  @Override
  public Result calibrate(Frames frames) {
    if (sensors() > MOST_SENSORS) {
      throw new UsageException(
          "calibrate takes at most " + MOST_SENSORS + " sensors, but the array has " + sensors());
    }
    // A few frames of known angles tell more than any number without, so those are left out.
    Tally<double[]> withTruth =
        frames.sum((frame, solver) -> powerShares(frame, true), MathArrays::ebeAdd);
    boolean known = withTruth.used() > 0;
    Tally<double[]> powers =
        known
            ? withTruth
            : frames.sum((frame, solver) -> powerShares(frame, false), MathArrays::ebeAdd);
    Fit fit = iterate(frames, Receivers.ofPowers(required(powers)), known);
    List<Integer> dead = fit.receivers().dead();
    int[] live = IntStream.range(0, sensors()).filter(n -> !dead.contains(n)).toArray();
    if (live.length < 2) {
      throw new UsageException(
          "cannot calibrate: fewer than two sensors show the sources above the noise");
    }
    boolean rampIsOpen = !known && array.sky() == Sky.LINE;
    Matrix gains = fit.receivers().gains();
    return new Result(
        normalized(
            Gains.applied(array.sensors().gains(), rampIsOpen ? withoutRamp(gains, live) : gains),
            live),
        new double[0],
        dead,
        notes(fit, known, rampIsOpen, live[0]),
        warnings(fit, rampIsOpen));
  }

  private Fit iterate(Frames frames, Receivers start, boolean known) {
    Receivers receivers = start;
    for (int pass = 1; ; pass++) {
      Receivers before = receivers;
      Tally<GainEquations> tally =
          frames.sum(
              (frame, solver) -> GainEquations.of(fit(frame, before, known, solver), known),
              GainEquations::plus);
      GainEquations equations = required(tally);
      GainEquations.Change change = equations.solve();
      receivers = before.after(change.gains(), equations);
      // The first pass has only guessed the noise.
      boolean settled = pass > 1 && Receivers.isSettled(change.gains(), equations);
      if (settled || pass == MOST_PASSES) {
        return new Fit(receivers, tally, change.open(), pass, settled);
      }
    }
  }

  private SourceFit fit(
      Frame frame, Receivers receivers, boolean known, Function<Frame, Estimate> solver) {
    Matrix y = samples(frame);
    Matrix weighted = y.withRowsScaled(receivers.weights());
    if (known) {
      return new SourceFit(continuum, receivers.weightedGains(), weighted, truth(frame));
    }
    Frame corrected = Frame.of(Gains.applied(receivers.correction(), y), Frame.Truth.NONE);
    List<double[]> found = Arrivals.of(continuum, solver.apply(corrected)).positions();
    if (found.isEmpty()) {
      throw new IllegalArgumentException("the solver finds no source in it");
    }
    return SourceFit.ofStrong(continuum, receivers.weightedGains(), weighted, found);
  }

  private double[] powerShares(Frame frame, boolean needsTruth) {
    if (needsTruth) {
      truth(frame); // throws without one
    }
    return samples(frame).rowEnergies();
  }

  /** The snapshots that lack no sample, scaled to unit energy. */
  private Matrix samples(Frame frame) {
    Matrix all = frame.y().withGaps(sensors());
    List<Matrix> whole =
        IntStream.range(0, all.columns())
            .mapToObj(j -> all.columnRange(j, 1))
            .filter(snapshot -> Double.isFinite(snapshot.norm()))
            .toList();
    if (whole.isEmpty()) {
      throw new IllegalArgumentException("each of its snapshots holds a NaN or null");
    }
    Matrix y = Matrix.beside(sensors(), whole);
    if (!y.isComplex()) {
      throw new IllegalArgumentException("it has no y_im, and real samples carry no phase");
    }
    if (y.norm() == 0) {
      throw new IllegalArgumentException("all its samples are zero");
    }
    return y.scaled(1 / y.norm());
  }

  private List<double[]> truth(Frame frame) {
    List<double[]> positions =
        Bearings.truePositions(array.coordinates(), frame.truth()).orElse(List.of());
    if (positions.isEmpty() || positions.size() >= sensors()) {
      throw new IllegalArgumentException(
          "true_doa_deg has " + positions.size() + " angles, expected 1 to " + (sensors() - 1));
    }
    return positions;
  }

  private Matrix withoutRamp(Matrix gains, int[] live) {
    // Phases count from that of the gains' sum, which keeps them clear of ±180°.
    double centre =
        Math.atan2(
            Arrays.stream(live).mapToDouble(n -> gains.im(n, 0)).sum(),
            Arrays.stream(live).mapToDouble(n -> gains.re(n, 0)).sum());
    SimpleRegression trend = new SimpleRegression();
    for (int n : live) {
      trend.addData(offsets()[n], Math.IEEEremainder(Gains.phase(gains, n) - centre, 2 * Math.PI));
    }
    // Live sensors that are all in one place have no slope.
    double slope = Double.isNaN(trend.getSlope()) ? 0 : trend.getSlope();
    double[] phases = MathArrays.scale(-slope, offsets());
    return Gains.applied(
        Matrix.ofRowMajor(
            sensors(),
            Arrays.stream(phases).map(Math::cos).toArray(),
            Arrays.stream(phases).map(Math::sin).toArray()),
        gains);
  }

  /** A mean modulus of 1, no phase on the first live sensor, and 1 for each dead one. */
  static Matrix normalized(Matrix gains, int[] live) {
    double mean =
        Arrays.stream(live).mapToDouble(n -> Math.sqrt(gains.power(n, 0))).sum() / live.length;
    Matrix normalized = Matrix.ofColumns(Phasors.unitGains(gains.rows()), 0, 1, true);
    for (int n : live) {
      double modulus = Math.sqrt(gains.power(n, 0)) / mean;
      double phase = Gains.phase(gains, n) - Gains.phase(gains, live[0]);
      normalized.set(n, 0, modulus * Math.cos(phase), modulus * Math.sin(phase));
    }
    return normalized;
  }

  private static List<String> notes(Fit fit, boolean known, boolean rampIsOpen, int reference) {
    List<String> notes = new ArrayList<>();
    notes.add(
        String.format(
            Locale.ROOT,
            "The gains come from %,d frame(s) and %s, in %d passes.",
            fit.tally().used(),
            known ? "their true_doa_deg" : "the solver's own angles",
            fit.passes()));
    notes.add(
        "By convention their mean modulus is 1, and sensor " + reference + " has the phase 0.");
    if (rampIsOpen) {
      notes.add(
          "On a line, a phase ramp looks the same as a shift of all angles. By convention no ramp"
              + " was added, so the angles may share an offset in sin θ; frames with true_doa_deg"
              + " would remove it.");
    }
    return notes;
  }

  private static List<String> warnings(Fit fit, boolean rampIsOpen) {
    List<String> warnings = new ArrayList<>();
    skipped(fit.tally()).ifPresent(warnings::add);
    for (int sensor : fit.receivers().dead()) {
      warnings.add("sensor " + sensor + " is dead: it shows no signal, and gets the gain 1");
    }
    int open = fit.open() - ALWAYS_OPEN - (rampIsOpen ? 1 : 0);
    if (open > 0) {
      warnings.add(
          "the frames leave "
              + open
              + " combination(s) of the gains open, which by convention stay as the job has them."
              + " Add frames with sources in other directions, or with true_doa_deg.");
    }
    if (!fit.settled()) {
      warnings.add(
          "the gains had not settled after "
              + MOST_PASSES
              + " passes. Check the geometry, model.phase_sign and true_doa_deg.");
    }
    return warnings;
  }

  static Optional<String> skipped(Tally<?> tally) {
    return tally.skipped() == 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "%,d frame(s) were skipped, such as one because %s",
                tally.skipped(),
                tally.reason()));
  }

  static <S extends Serializable> S required(Tally<S> tally) {
    S sum = tally.sum();
    if (sum == null) {
      throw new UsageException(
          "cannot calibrate: "
              + (tally.skipped() == 0
                  ? "the input has no frames"
                  : "every frame was skipped, such as one because " + tally.reason()));
    }
    return sum;
  }

  private int sensors() {
    return array.manifold().rows();
  }

  /** Along a line, in wavelengths. */
  private double[] offsets() {
    return ((Geometry) array.sensors()).places().stream().mapToDouble(Vector3D::getX).toArray();
  }
}
