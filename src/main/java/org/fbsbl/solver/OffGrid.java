package org.fbsbl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;

/** Blocks move freely along a manifold. The grid only tells where to start. */
final class OffGrid implements Placement {
  // In units of the manifold's resolution.
  private static final double NEIGHBOUR_OFFSET = 0.3;
  private static final double CLOSE = 1;
  private static final double LONGEST_STEP = 0.4;

  private static final int HALVINGS = 6;
  private static final int LEAST_SQUARES_STEPS = 6;

  private final Problem problem;
  private final Continuum continuum;
  private final Grid grid;
  private final double resolution;
  private final Scan scan;
  private final ResidualBeams beams;

  OffGrid(Problem problem, Continuum continuum) {
    this.problem = problem;
    this.continuum = continuum;
    scan = new Scan(problem);
    beams = new ResidualBeams(problem);
    grid = continuum.blockGrid();
    resolution =
        Math.max(grid.step(), Math.min(continuum.manifold().resolution(), grid.width() / 2));
  }

  @Override
  public List<Supplier<Atom>> candidates(ActiveSet set, int count) {
    double[] scores = scan.scores(set, lane -> beams.energies(set, lane), block -> 1);
    IntPredicate isPeak =
        block -> scores[block] >= Math.max(beside(scores, block, -1), beside(scores, block, 1));
    List<Supplier<Atom>> candidates = new ArrayList<>();
    for (int block : Ranking.largest(scores, count, isPeak)) {
      double offset =
          peakOffset(beside(scores, block, -1), scores[block], beside(scores, block, 1));
      candidates.add(() -> at(grid.position(block + offset)));
    }
    return candidates;
  }

  @Override
  public List<Atom> neighbours(ActiveSet set, int member) {
    double position = position(set.support().atom(member));
    return List.of(
        at(position - NEIGHBOUR_OFFSET * resolution), at(position + NEIGHBOUR_OFFSET * resolution));
  }

  @Override
  public ActiveSet move(ActiveSet set, double tolerance) {
    return set.count() == 0 ? set : climb(set, true, tolerance);
  }

  /**
   * The least-squares positions nearby. The prior takes members as independent in every snapshot,
   * which biases a close pair that is coherent. A fit that runs off to another place is not taken.
   */
  ActiveSet leastSquares(ActiveSet set) {
    ActiveSet fit =
        ActiveSet.of(
            set.support(),
            Arrays.stream(set.ridges())
                .map(ridge -> Math.max(FixedPoints.MIN_RIDGE, 1e-3 * ridge))
                .toArray());
    for (int i = 0; i < LEAST_SQUARES_STEPS; i++) {
      fit = climb(fit, false, 1e-3);
    }
    Support moved = fit.support();
    boolean nearby =
        IntStream.range(0, set.count())
            .allMatch(member -> separation(moved.atom(member), set.support().atom(member)) < 0.35);
    return nearby && fit.weights(0).energy() < 10 * set.weights(0).energy()
        ? ActiveSet.of(moved, set.ridges())
        : set;
  }

  /** The atom within a lobe of {@code near} that is most like a field. */
  Atom bestPlaneWave(Matrix field, Atom near) {
    Atom best = near;
    for (double step = resolution / 2; step > resolution / 100; step /= 2) {
      best =
          Stream.of(best, at(position(best) - step), at(position(best) + step))
              .max(Comparator.comparingDouble(atom -> atom.columns().adjointTimes(field).energy()))
              .orElseThrow();
    }
    return best;
  }

  /** In units of the resolution. */
  double separation(Atom a, Atom b) {
    return Math.abs(grid.offset(position(a), position(b))) / resolution;
  }

  /** One Gauss–Newton step for all positions together, halved until it gains. */
  private ActiveSet climb(ActiveSet set, boolean withComplexity, double tolerance) {
    PositionFit.Step step = set.positionFit(continuum).step(resolution, withComplexity);
    double longest = 0;
    for (double offset : step.offsets()) {
      longest = Math.max(longest, Math.abs(offset));
    }
    double scale = Math.min(1, LONGEST_STEP * resolution / longest);
    for (int i = 0; i < HALVINGS && scale * step.expectedGain() > tolerance; i++, scale /= 2) {
      List<Atom> moved = new ArrayList<>();
      for (int member = 0; member < set.count(); member++) {
        moved.add(at(position(set.support().atom(member)) + scale * step.offsets()[member]));
      }
      ActiveSet trial = ActiveSet.of(new Support(problem, moved), set.ridges());
      if (withComplexity
          ? trial.logEvidence() > set.logEvidence()
          : trial.misfit() < set.misfit()) {
        return trial;
      }
    }
    return set;
  }

  @Override
  public boolean unsettles(ActiveSet set, int member) {
    return true;
  }

  @Override
  public boolean areClose(Atom a, Atom b) {
    return separation(a, b) < CLOSE;
  }

  private Atom at(double position) {
    return new FreeAtom(problem, continuum, position);
  }

  private static double position(Atom atom) {
    return ((FreeAtom) atom).position();
  }

  private double beside(double[] scores, int block, int side) {
    int other = grid.periodic() ? Math.floorMod(block + side, grid.points()) : block + side;
    return other < 0 || other == grid.points() ? Double.NEGATIVE_INFINITY : scores[other];
  }

  /** The vertex of the parabola through three scores, in steps from the middle one. */
  private static double peakOffset(double before, double peak, double after) {
    double offset = (after - before) / (2 * (2 * peak - before - after));
    return Double.isFinite(offset) ? offset : 0;
  }
}
