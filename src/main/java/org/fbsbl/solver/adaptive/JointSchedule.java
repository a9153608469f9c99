package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.fault.Cleaning;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.Metric;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.solver.noise.Diagnosis;
import org.fbsbl.solver.noise.Finding;

/**
 * A search for blocks with a position both down the rows and across the columns: paths with a delay
 * and an angle. A search down the rows alone, which trusts nothing across the columns, first finds
 * the faults and the shape of the noise.
 *
 * @param downRows for the frame as it came
 * @param joint the columns of the frame when it is stacked into one
 */
public record JointSchedule(AdaptiveSchedule downRows, Design joint) {
  /**
   * In log evidence. Two paths of one delay are also one path through wrong gains, and then the
   * paths win.
   */
  private static final double PATHS_HEAD_START = 12;

  /** Gains and paths are fitted in turn, and mostly settle in two. */
  private static final int GAIN_ROUNDS = 4;

  /** As a share of the power, from where one antenna may be to blame. */
  private static final double LARGE_ERROR = 0.05;

  /** With fewer, the antennas that are left fit any angle. */
  private static final int FEWEST_TO_BLAME_ONE = 4;

  /** How much more noise a fit may leave than another, and be as good. */
  private static final double AS_GOOD = 1.5;

  private record Fit(Antennas antennas, Search search) {
    static Fit of(Antennas antennas, Aim aim) {
      Search search = new Search(antennas.problem(), aim);
      search.advance((set, next, bid) -> false);
      return new Fit(antennas, search);
    }

    Fit withBetterGains(Aim aim) {
      Antennas better = antennas.fittedTo(search.current());
      Search resumed = new Search(better.problem(), aim).resumeFrom(search.current());
      resumed.advance((set, next, bid) -> false);
      return new Fit(better, resumed);
    }

    int count() {
      return search.current().count();
    }

    double noise() {
      return JointSchedule.noise(search);
    }
  }

  public Readout readout() {
    Aim aim = downRows.aim().first();
    // Under detection a constant in each row could be an offset, but here it is a path at
    // broadside.
    AdaptiveSchedule first =
        new AdaptiveSchedule(
            downRows.problem(),
            new Aim(Goal.RECONSTRUCT, aim.falseAlarm(), aim.maxActive(), aim.budget(), 0, false),
            downRows.noiseModel(),
            downRows.rows(),
            downRows.missing());
    Auction auction = first.auction(null);
    Solution delays = auction.search().finish();
    Diagnosis diagnosis =
        first.explained(delays, auction.cleaning(), OptionalDouble.empty()).diagnosis();
    List<Finding> findings = new ArrayList<>(diagnosis.findings());
    Fit fit = Fit.of(antennas(auction, findings), aim);
    int distinct = auction.search().current().count();
    if (downRows.noiseModel() != NoiseModel.WHITE && distinct > 0 && fit.count() > distinct) {
      fit = doubtGains(fit, distinct, noise(auction.search()), aim, findings);
    }
    return readout(fit, diagnosis.noiseModel(), findings);
  }

  private Antennas antennas(Auction auction, List<Finding> findings) {
    Cleaning cleaning = auction.cleaning();
    double[] scales = cleaning.columnScales();
    double[] weights = new double[cleaning.filled().columns()];
    Arrays.setAll(weights, j -> scales == null ? 1 : 1 / scales[j]);
    findings.stream()
        .filter(finding -> finding.kind() == Finding.Kind.DEAD_COLUMN)
        .forEach(dead -> weights[dead.index()] = 0);
    return new Antennas(
        joint,
        cleaning.filled(),
        auction.search().current().support().problem().noise(),
        weights,
        Phasors.unitGains(weights.length));
  }

  /**
   * Wrong gains give each path ghosts at its own delay. One gain for each antenna may explain them
   * all.
   */
  private Fit doubtGains(Fit plain, int distinct, double noise, Aim aim, List<Finding> findings) {
    // With many more paths than delays, gains and paths together would fit any channel.
    IntFunction<Aim> atMost = more -> aim.withCounts(0, Math.min(aim.maxActive(), distinct + more));
    Fit trial = Fit.of(plain.antennas(), atMost.apply(0));
    for (int round = 0; round < GAIN_ROUNDS && trial.count() > 0; round++) {
      trial = trial.withBetterGains(atMost.apply(2 * round / GAIN_ROUNDS));
    }
    Antennas gains = trial.antennas();
    // Each gain pays for the room that the common level of the errors gives it.
    double snr = Math.pow(gains.frame().norm(), 2) / gains.kept().length / trial.noise();
    double price = gains.freedom() * (1 + Math.log1p(gains.error() * snr)) + PATHS_HEAD_START;
    if (trial.count() >= plain.count()
        || trial.noise() > AS_GOOD * noise
        || trial.search().value() - price <= plain.search().value()) {
      return plain;
    }
    if (gains.error() > LARGE_ERROR && gains.kept().length >= FEWEST_TO_BLAME_ONE) {
      for (int column : gains.kept()) {
        Fit without =
            Fit.of(
                plain.antennas().without(column),
                aim.withCounts(0, Math.min(aim.maxActive(), trial.count())));
        if (without.noise() < AS_GOOD * trial.noise()) {
          findings.add(Finding.of(Finding.Kind.WRONG_COLUMN, column, Double.NaN));
          return without;
        }
      }
    }
    return trial;
  }

  private Readout readout(Fit fit, NoiseModel noiseModel, List<Finding> findings) {
    Solution solution = fit.search().locate(fit.search().finish());
    Antennas antennas = fit.antennas();
    ActiveSet set = fit.search().current();
    Matrix outside = antennas.fit(set, atom -> !atom.isListed());
    if (outside.norm() > 0) {
      findings.add(
          Finding.of(
              Finding.Kind.OUTSIDER,
              -1,
              outside.energy() / outside.rows() / outside.columns() / fit.noise()));
    }
    Matrix frame = downRows.problem().frame();
    Matrix error = frame.minus(antennas.fit(set, Atom::isListed));
    downRows.missing().stream()
        .forEach(cell -> error.set(cell % frame.rows(), cell / frame.rows(), 0, 0));
    return Readout.of(
            solution.at(
                solution.locations().stream().map(place -> widened(place, antennas)).toList()))
        .restored(
            null,
            Math.pow(error.norm() / frame.norm(), 2),
            new Diagnosis(
                noiseModel,
                findings,
                antennas.error() > 0
                    ? OptionalDouble.of(antennas.error())
                    : OptionalDouble.empty()));
  }

  /** The part of the errors in phase that is a ramp turns every path. */
  private Location widened(Location place, Antennas antennas) {
    double[] lobes = joint.continuum().orElseThrow().manifold().resolution();
    double turn =
        Math.sqrt(antennas.phaseVariance() / antennas.kept().length)
            * AdaptiveSchedule.studentsWidening(antennas.freedom())
            / Metric.LOBE;
    double[] deviations = place.deviations().clone();
    for (int i = 1; i < deviations.length; i++) {
      deviations[i] = Math.hypot(deviations[i], turn * lobes[i]);
    }
    return new Location(place.position(), deviations);
  }

  /** The variance of one sample, in the user's units. */
  private static double noise(Search search) {
    return Math.pow(search.current().support().problem().scale(), 2)
        / search.current().noisePrecision();
  }
}
