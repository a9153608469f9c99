package org.fbsbl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.fbsbl.linalg.Matrix;

/**
 * Learns AR(1) coefficients for one frame. It solves the frame, picks the coefficients with the
 * best evidence on the blocks that were found, and solves it again with those.
 */
final class CorrelationLearning {
  private static final double[] MAGNITUDES = {0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.995};
  private static final int ROUNDS = 2;

  /** What a coefficient must add to the log evidence, as on noise it would add about 1. */
  private static final double PRICE = 2;

  /** Tried when nothing is found, as a weak signal may show only under its correlation. */
  private static final Correlation GUESS = Correlation.ar1(0.9);

  private final Dictionary dictionary;
  private final Observation frame;
  private final Settings settings;
  private final Function<Dictionary, Estimate> solver;
  private Correlation inBlock;
  private Correlation inTime;

  CorrelationLearning(
      Dictionary dictionary,
      Observation frame,
      Settings settings,
      Function<Dictionary, Estimate> solver) {
    this.dictionary = dictionary;
    this.frame = frame;
    this.settings = settings;
    this.solver = solver;
    inBlock = dictionary.blockCorrelation();
    inTime = dictionary.snapshotCorrelation();
  }

  /** From the estimate without the correlations that are to be learned. */
  Estimate improve(Estimate independent) {
    boolean learnsBlocks = inBlock instanceof Correlation.Learned && dictionary.largestBlock() > 1;
    boolean learnsSnapshots = inTime instanceof Correlation.Learned && frame.data().columns() > 1;
    if (!learnsBlocks && !learnsSnapshots) {
      return independent;
    }
    Estimate estimate = independent;
    if (estimate.components().isEmpty()) {
      inBlock = learnsBlocks ? GUESS : inBlock;
      inTime = learnsSnapshots ? GUESS : inTime;
      estimate = solver.apply(with(dictionary, inBlock, inTime));
    }
    for (int round = 0; round < ROUNDS && !estimate.components().isEmpty(); round++) {
      List<Correlation> before = List.of(inBlock, inTime);
      int[] support = estimate.support();
      List<Component> found = strongest(estimate);
      Dictionary restricted = restrict(found);
      if (learnsBlocks) {
        inBlock = best(lagOne(found, 1, 0), candidate -> with(restricted, candidate, inTime));
      }
      if (learnsSnapshots) {
        inTime = best(lagOne(found, 0, 1), candidate -> with(restricted, inBlock, candidate));
      }
      if (!before.equals(List.of(inBlock, inTime))) {
        estimate = solver.apply(with(dictionary, inBlock, inTime));
      }
      if (Arrays.equals(support, estimate.support())) {
        break;
      }
    }
    return estimate;
  }

  /** The best coefficient in the direction of {@code lag}; a Learned one stands for none. */
  private Correlation best(double[] lag, Function<Correlation, Dictionary> dictionaryWith) {
    double length = Math.hypot(lag[0], lag[1]);
    Correlation best = Correlation.LEARN;
    double bestEvidence = evidence(dictionaryWith.apply(best)) + PRICE;
    for (int i = 0; i < MAGNITUDES.length && length > 0; i++) {
      Correlation candidate =
          new Correlation.Autoregressive(
              MAGNITUDES[i] * lag[0] / length, MAGNITUDES[i] * lag[1] / length);
      double evidence = evidence(dictionaryWith.apply(candidate));
      if (evidence > bestEvidence) {
        best = candidate;
        bestEvidence = evidence;
      } else if (evidence < bestEvidence - 2 * PRICE) {
        break;
      }
    }
    return best;
  }

  private double evidence(Dictionary restricted) {
    Problem problem = new Problem(restricted, frame, settings);
    double[] ridges = new double[restricted.blocks()];
    Arrays.fill(ridges, 0.01);
    ActiveSet all = ActiveSet.of(Support.ofAllBlocks(problem), ridges);
    return new RidgeFit(new Objective(problem, settings.falseAlarm)).converge(all).logEvidence();
  }

  /** The strongest components, as many as fit in the frame. */
  private List<Component> strongest(Estimate estimate) {
    List<Component> strongest = new ArrayList<>();
    int width = 0;
    for (Component component :
        estimate.components().stream()
            .sorted(Comparator.comparingDouble(Component::gamma))
            .toList()) {
      width += component.weights().rows();
      if (strongest.isEmpty() || width < dictionary.rows()) {
        strongest.add(component);
      }
    }
    return strongest;
  }

  private Dictionary restrict(List<Component> components) {
    Continuum continuum = dictionary.continuum();
    List<Matrix> blocks = new ArrayList<>();
    for (Component component : components) {
      blocks.add(
          continuum != null && component.location().isPresent()
              ? continuum.columns(component.location().get().position())
              : dictionary
                  .matrix()
                  .columnRange(
                      dictionary.blockStart(component.block()), component.weights().rows()));
    }
    return Dictionary.of(Matrix.beside(dictionary.rows(), blocks))
        .inBlocks(blocks.stream().mapToInt(Matrix::columns).toArray());
  }

  /** Σ x[i + down, j + across] x[i, j]* over components of unit energy, as {re, im}. */
  private static double[] lagOne(List<Component> components, int down, int across) {
    double[] sum = new double[2];
    for (Component component : components) {
      Matrix x = component.weights().scaled(1 / component.weights().norm());
      for (int i = down; i < x.rows(); i++) {
        for (int j = across; j < x.columns(); j++) {
          sum[0] +=
              x.re(i, j) * x.re(i - down, j - across) + x.im(i, j) * x.im(i - down, j - across);
          sum[1] +=
              x.im(i, j) * x.re(i - down, j - across) - x.re(i, j) * x.im(i - down, j - across);
        }
      }
    }
    return sum;
  }

  private static Dictionary with(Dictionary dictionary, Correlation inBlock, Correlation inTime) {
    return dictionary.withBlockCorrelation(inBlock).withSnapshotCorrelation(inTime);
  }
}
