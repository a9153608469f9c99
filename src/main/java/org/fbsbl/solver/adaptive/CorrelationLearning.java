package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dictionary.Design;

/**
 * Learns AR(1) coefficients for one frame. It solves the frame, picks the coefficients with the
 * best evidence on the blocks that were found, and solves it again with those.
 */
public final class CorrelationLearning {
  private static final double[] MAGNITUDES = {0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.995};
  private static final int ROUNDS = 2;

  /** What a coefficient must add to the log evidence, as on noise it would add about 1. */
  private static final double PENALTY = 2;

  /** Tried when nothing is found, as a weak signal may show only under its correlation. */
  private static final Correlation GUESS = Correlation.ar1(0.9);

  /** Only the evidence is compared, so the penalties do not matter. */
  private static final double ANY_FALSE_ALARM = 0.01;

  private final Problem problem;
  private final Design design;
  private final Function<Problem, Solved> solver;
  private Problem cleaned;
  private Correlation inBlock;
  private Correlation inTime;

  /** An estimate, and the frame without the faults that were found. */
  public record Solved(Readout readout, Problem cleaned) {}

  public CorrelationLearning(Problem problem, Function<Problem, Solved> solver) {
    cleaned = problem;
    this.problem = problem;
    this.solver = solver;
    design = problem.design();
    inBlock = design.blockCorrelation();
    inTime = design.snapshotCorrelation();
  }

  /** Where nothing is to be learned, the frame is solved once. */
  public Readout solve() {
    Readout independent = solve(problem);
    boolean learnsBlocks = inBlock instanceof Correlation.Learned && design.largestBlock() > 1;
    boolean learnsSnapshots = inTime instanceof Correlation.Learned && problem.snapshots() > 1;
    if (!learnsBlocks && !learnsSnapshots) {
      return independent;
    }
    Readout estimate = independent;
    if (estimate.blocks().isEmpty()) {
      inBlock = learnsBlocks ? GUESS : inBlock;
      inTime = learnsSnapshots ? GUESS : inTime;
      estimate = solve(problem.under(design.correlated(inBlock, inTime)));
    }
    for (int round = 0; round < ROUNDS && !estimate.blocks().isEmpty(); round++) {
      List<Correlation> before = List.of(inBlock, inTime);
      int[] support = estimate.support();
      List<Readout.Block> found = strongest(estimate);
      Design restricted = restrict(found);
      if (learnsBlocks) {
        inBlock = best(lagOne(found, 1, 0), candidate -> restricted.correlated(candidate, inTime));
      }
      if (learnsSnapshots) {
        inTime = best(lagOne(found, 0, 1), candidate -> restricted.correlated(inBlock, candidate));
      }
      if (!before.equals(List.of(inBlock, inTime))) {
        estimate = solve(problem.under(design.correlated(inBlock, inTime)));
      }
      if (Arrays.equals(support, estimate.support())) {
        break;
      }
    }
    return estimate;
  }

  private Readout solve(Problem trial) {
    Solved solved = solver.apply(trial);
    cleaned = solved.cleaned();
    return solved.readout();
  }

  /** The best coefficient in the direction of {@code lag}; a Learned one stands for none. */
  private Correlation best(double[] lag, Function<Correlation, Design> designWith) {
    double length = Math.hypot(lag[0], lag[1]);
    Correlation best = Correlation.LEARN;
    double bestEvidence = evidence(designWith.apply(best)) + PENALTY;
    for (int i = 0; i < MAGNITUDES.length && length > 0; i++) {
      Correlation candidate =
          new Correlation.Autoregressive(
              MAGNITUDES[i] * lag[0] / length, MAGNITUDES[i] * lag[1] / length);
      double evidence = evidence(designWith.apply(candidate));
      if (evidence > bestEvidence) {
        best = candidate;
        bestEvidence = evidence;
      } else if (evidence < bestEvidence - 2 * PENALTY) {
        break;
      }
    }
    return best;
  }

  private double evidence(Design restricted) {
    Problem small = cleaned.under(restricted);
    double[] ridges = new double[restricted.blocks()];
    Arrays.fill(ridges, 0.01);
    ActiveSet all = ActiveSet.of(Support.ofAllBlocks(small), ridges);
    return new RidgeFit(new Objective(small, ANY_FALSE_ALARM, 0)).converge(all).logEvidence();
  }

  /** The strongest components, as many as fit in the frame. */
  private List<Readout.Block> strongest(Readout estimate) {
    List<Readout.Block> strongest = new ArrayList<>();
    int width = 0;
    for (Readout.Block component :
        estimate.blocks().stream()
            .sorted(Comparator.comparingDouble(Readout.Block::gamma))
            .toList()) {
      width += component.weights().rows();
      if (strongest.isEmpty() || width < problem.rows()) {
        strongest.add(component);
      }
    }
    return strongest;
  }

  private Design restrict(List<Readout.Block> components) {
    List<Matrix> blocks = new ArrayList<>();
    for (Readout.Block component : components) {
      blocks.add(
          component
              .location()
              .map(location -> design.continuum().orElseThrow().columns(location.position()))
              .orElseGet(
                  () ->
                      design
                          .operator()
                          .columnRange(
                              design.blockStart(component.index()), component.weights().rows())));
    }
    return Design.of(Matrix.beside(design.operator().rows(), blocks))
        .inBlocks(blocks.stream().mapToInt(Matrix::columns).toArray());
  }

  /** Σ x[i + down, j + across] x[i, j]* over components of unit energy, as {re, im}. */
  private static double[] lagOne(List<Readout.Block> components, int down, int across) {
    double[] sum = new double[2];
    for (Readout.Block component : components) {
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
}
