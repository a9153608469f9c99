package org.fbsbl.model.doa;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Calibrator;
import org.fbsbl.model.Frame;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.Phasors;

/**
 * Finds a gain and a delay for each sensor of a wideband array, by Gauss–Newton passes over a
 * campaign.
 */
record BandCalibrator(WidebandModel model) implements Calibrator, Serializable {
  private static final int MOST_PASSES = 15;
  private static final int MOST_BANDS = 64;

  /**
   * The first passes take this share of the span, where phases do not wrap yet, and each doubles
   * it.
   */
  private static final double FIRST_REACH = 0.25;

  /** In radians. */
  private static final double SETTLED = 0.005;

  /** Of a band's power: what may lie beside its dominant wavefront. */
  private static final double MOST_DOUBT = 0.35;

  /** ln of a gain of −30 dB. */
  private static final double DEAD = -3.45;

  /**
   * The errors so far.
   *
   * @param turns each sensor's phase at the centre, and then what its delay turns over the span
   */
  private record Errors(double[] logGains, double[] turns, double centreHz, double spanHz, int sign)
      implements Serializable {
    int sensors() {
      return logGains.length;
    }

    /** To a power of 1, or of −1 to undo them. */
    Matrix at(double hz, int power) {
      return Phasors.of(
          Matrix.ofColumns(
              Matrix.vector(
                  Arrays.stream(logGains).map(level -> Math.exp(power * level)).toArray()),
              0,
              1,
              true),
          n -> power * (turns[n] - offset(hz) * turns[sensors() + n]));
    }

    double offset(double hz) {
      return (hz - centreHz) / spanHz;
    }
  }

  @Override
  public Result calibrate(Frames frames) {
    int sensors = model.rows().orElseThrow();
    double[] range =
        ArrayCalibrator.required(
            frames.sum(
                (frame, solver) ->
                    new double[] {StatUtils.min(offsets(frame)), StatUtils.max(offsets(frame))},
                (one, other) ->
                    new double[] {Math.min(one[0], other[0]), Math.max(one[1], other[1])}));
    Errors errors =
        new Errors(
            new double[sensors],
            new double[2 * sensors],
            (range[0] + range[1]) / 2,
            Math.max(1e-9, range[1] - range[0]),
            model.listening().orElseThrow().phaseSign());
    for (int pass = 1; ; pass++) {
      Errors before = errors;
      double reach = Math.scalb(FIRST_REACH, pass - 1);
      Tally<DelayEquations> tally =
          frames.sum(
              (frame, solver) -> equations(frame, before, reach, solver), DelayEquations::plus);
      if (tally.used() == 0 && reach < 1) {
        continue;
      }
      DelayEquations equations = ArrayCalibrator.required(tally);
      double[] step = equations.step();
      double[] levels =
          MathArrays.ebeAdd(
              before.logGains,
              MathArrays.scale(
                  1 / equations.levels()[sensors], Arrays.copyOf(equations.levels(), sensors)));
      double typical = StatUtils.percentile(levels, 75);
      List<Integer> dead =
          IntStream.range(0, sensors).filter(n -> levels[n] - typical < DEAD).boxed().toList();
      errors =
          new Errors(
              Arrays.stream(levels)
                  .map(level -> level - typical < DEAD ? 0 : level - typical)
                  .toArray(),
              MathArrays.ebeAdd(before.turns, step),
              before.centreHz,
              before.spanHz,
              before.sign);
      boolean settled =
          reach >= 1 && Arrays.stream(step).allMatch(turn -> Math.abs(turn) < SETTLED);
      if (settled || pass == MOST_PASSES) {
        return result(errors, dead, tally, pass, settled);
      }
    }
  }

  private DelayEquations equations(
      Frame frame, Errors errors, double reach, Function<Frame, Estimate> solver) {
    double[] bands = model.bands(frame);
    double[] offsets = offsets(frame);
    int sensors = errors.sensors();
    Matrix given = frame.y().withGapsZeroed(bands.length * sensors);
    Matrix y = Matrix.ofColumns(given, 0, given.columns(), true);
    for (int b = 0; b < bands.length; b++) {
      y.setBlock(
          b * sensors,
          0,
          Gains.applied(errors.at(offsets[b], -1), y.rowRange(b * sensors, sensors)));
    }
    Optional<List<double[]>> truth = Bearings.truePositions(model.coordinates(), frame.truth());
    List<double[]> positions =
        truth.orElseGet(
            () ->
                model.interpret(solver.apply(frame.with(y))).bearings().places().stream()
                    .map(model.coordinates()::position)
                    .toList());
    Map<Integer, List<DelayEquations.Sighting>> bySource = new TreeMap<>();
    int[] near =
        IntStream.range(0, bands.length)
            .filter(
                b ->
                    Math.abs(offsets[b])
                        <= Arrays.stream(offsets).map(Math::abs).min().orElseThrow()
                            + reach * errors.spanHz())
            .toArray();
    for (int i = 0; i < near.length && !positions.isEmpty(); i += 1 + near.length / MOST_BANDS) {
      Matrix band = y.rowRange(near[i] * sensors, sensors);
      Eigen eigen = Eigen.of(band.scaled(1 / (band.norm() + Double.MIN_NORMAL)).adjoint().gram());
      double share = StatUtils.max(eigen.values());
      Matrix wavefront =
          eigen.rotated().rowRange(ArrayUtils.indexOf(eigen.values(), share), 1).adjoint();
      Manifold manifold = model.manifoldAt(bands[near[i]]);
      double offset = errors.offset(offsets[near[i]]);
      List<DelayEquations.Sighting> all =
          positions.stream()
              .map(
                  position ->
                      new DelayEquations.Sighting(
                          offset,
                          wavefront,
                          manifold.response(position),
                          truth.isPresent()
                              ? Matrix.zeros(sensors, 0, true)
                              : manifold.jacobian(position, manifold.response(position)),
                          Math.max(0, 1 - share)))
              .toList();
      DelayEquations.Sighting best =
          Collections.min(all, Comparator.comparingDouble(DelayEquations.Sighting::misfit));
      if (1 - share < MOST_DOUBT) {
        bySource.computeIfAbsent(all.indexOf(best), source -> new ArrayList<>()).add(best);
      }
    }
    return bySource.values().stream()
        .map(source -> DelayEquations.of(source, sensors))
        .reduce(DelayEquations::plus)
        .orElseThrow(
            () -> new IllegalArgumentException("no band of it has one source that stands out"));
  }

  /** A recording's delays act on its own frequencies, which count from its centre. */
  private double[] offsets(Frame frame) {
    double centre = frame.truth().lists().getOrDefault(RecordingNeeds.CENTRE, new double[1])[0];
    return Arrays.stream(model.bands(frame)).map(hz -> hz - centre).toArray();
  }

  private Result result(
      Errors errors, List<Integer> dead, Tally<DelayEquations> tally, int passes, boolean settled) {
    int sensors = errors.sensors();
    int[] live = IntStream.range(0, sensors).filter(n -> !dead.contains(n)).toArray();
    double median =
        Arrays.stream(live)
            .mapToDouble(n -> errors.turns[sensors + n])
            .sorted()
            .skip((live.length - 1) / 2)
            .findFirst()
            .orElseThrow();
    double[] delays =
        IntStream.range(0, sensors)
            .mapToDouble(
                n ->
                    dead.contains(n)
                        ? 0
                        : errors.sign
                            * (errors.turns[sensors + n] - median)
                            / (2 * Math.PI * errors.spanHz))
            .toArray();
    List<String> warnings =
        new ArrayList<>(
            dead.stream()
                .map(n -> "sensor " + n + " is dead: it shows no signal, and gets the gain 1")
                .toList());
    ArrayCalibrator.skipped(tally).ifPresent(warnings::add);
    long open = ArrayCalibrator.required(tally).open() - 2L * dead.size();
    if (open > 0) {
      warnings.add(
          "the frames leave "
              + open
              + " combination(s) of the phases and delays open, which stay as the job has them. Add"
              + " frames with sources in other directions.");
    }
    if (!settled) {
      warnings.add(
          "the delays had not settled after "
              + passes
              + " passes. Check the geometry, and follow the advice of fbsbl check first.");
    }
    return new Result(
        ArrayCalibrator.normalized(Gains.applied(model.gains(), errors.at(0, 1)), live),
        delays,
        dead,
        List.of(
            String.format(
                Locale.ROOT,
                "The gains and delays come from %,d frame(s), in %d passes. They hold only"
                    + " together.",
                tally.used(),
                passes)),
        warnings);
  }
}
