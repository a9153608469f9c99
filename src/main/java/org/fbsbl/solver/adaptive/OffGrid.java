package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Location;
import org.jspecify.annotations.Nullable;

/** Blocks move freely along a manifold. The grid only tells where to start. */
final class OffGrid implements Placement {
  // In units of the manifold's resolution.
  private static final double NEIGHBOUR_OFFSET = 0.3;
  private static final double CLOSE = 1;
  static final double ROUGHLY = 0.1;

  /** A grid misses up to a third of a peak, so a lower one may still be the highest. */
  private static final double RIVAL = 0.4;

  // The refit can wait for a member that lies so many lobes from all others, among so many rows.
  private static final double APART = 3;
  private static final int MANY_ROWS = 48;

  /** A neighbour differs from a member by its slope, and by a bend of a quarter of that size. */
  private static final double BEYOND_SLOPE = 1.3;

  private final Problem problem;
  private final Continuum continuum;
  private final Grid grid;
  private final double[] resolution;
  private final Scan scan;

  private final @Nullable Design everywhere;

  private @Nullable PositionFit lastFit;

  OffGrid(Problem problem, Continuum continuum, boolean looksOutside) {
    everywhere = looksOutside ? problem.design().everywhere().orElse(null) : null;
    this.problem = problem;
    this.continuum = continuum;
    scan = new Scan(problem);

    grid = continuum.blockGrid();
    resolution = continuum.resolution();
  }

  @Override
  public List<Lead> candidates(ActiveSet set, int count) {
    double[] scores = scan.scores(set, lane -> problem.beams(set.residual(lane)));
    List<Lead> candidates = new ArrayList<>();
    for (int block : Ranking.largest(scores, count, point -> grid.isPeak(scores, point))) {
      candidates.add(
          new Lead(
              scores[block],
              () -> atom(continuum, top(continuum, scores, block, () -> residual(set)))));
    }
    return candidates;
  }

  @Override
  public Optional<Atom> outsider(ActiveSet set) {
    if (everywhere == null) {
      return Optional.empty();
    }
    Continuum whole = everywhere.continuum().orElseThrow();
    Matrix residual = residual(set);
    double[] scores = everywhere.basis().operator().beams(residual);
    double least = RIVAL * StatUtils.max(scores);
    IntFunction<double[]> tops = point -> top(whole, scores, point, () -> residual);
    // A grid point may lie inside, and the top of its peak outside.
    return Arrays.stream(
            Ranking.largest(
                scores,
                1,
                point ->
                    scores[point] > least
                        && whole.grid().isPeak(scores, point)
                        && !isInside(tops.apply(point))))
        .mapToObj(point -> atom(whole, tops.apply(point)))
        .findAny();
  }

  /** Where the beam of some columns peaks, near a point at which its scores do. */
  private static double[] top(
      Continuum over, double[] scores, int point, Supplier<Matrix> columns) {
    Grid points = over.blockGrid();
    double[] start = over.move(points.position(point), points.offsetToTop(scores, point));
    // With more coordinates than one, the scores do not tell where the top is.
    return start.length == 1 ? start : over.climb(start, columns.get(), ROUGHLY);
  }

  private Atom atom(Continuum over, double[] position) {
    return FreeAtom.at(problem, over, position, new double[position.length]);
  }

  /** Wᴴ R, which the plain responses are matched to. */
  private Matrix residual(ActiveSet set) {
    return problem
        .noise()
        .shape()
        .adjointTimes(
            Matrix.beside(
                problem.rows(),
                IntStream.range(0, problem.lanes().size()).mapToObj(set::residual).toList()));
  }

  @Override
  public Optional<Atom> counterpart(ActiveSet set, int member) {
    if (everywhere == null) {
      return Optional.empty();
    }
    FreeAtom atom = FreeAtom.of(set.support(), member);
    Continuum whole = everywhere.continuum().orElseThrow();

    if (atom.isListed()) {
      FreeAtom free = (FreeAtom) atom(whole, atom.position());
      return around(free, 1e-6).stream()
              .anyMatch(beside -> !isInside(((FreeAtom) beside).position()))
          ? Optional.of(free)
          : Optional.empty();
    }
    double[] scores = problem.beams(atom.columns());
    int point = Ranking.largest(scores, 1, any -> true)[0];
    Atom twin =
        atom(
            continuum,
            top(
                continuum,
                scores,
                point,
                () -> problem.noise().shape().adjointTimes(atom.columns())));
    return scores[point] > RIVAL * Math.pow(atom.columns().energy(), 2)
        ? Optional.of(twin)
        : Optional.empty();
  }

  private boolean isInside(double[] position) {
    return lobes(
            grid.domain().offset(position, continuum.move(position, new double[position.length])))
        < 1e-9;
  }

  @Override
  public List<Atom> neighbours(ActiveSet set, int member) {
    return around(FreeAtom.of(set.support(), member), NEIGHBOUR_OFFSET);
  }

  @Override
  public double beside(ActiveSet set, int member) {
    return BEYOND_SLOPE * positionFit(set).alongSlopes(member);
  }

  /** The atoms so many lobes away, to either side along each direction. */
  private List<Atom> around(FreeAtom atom, double lobes) {
    List<Atom> atoms = new ArrayList<>();
    for (int direction = 0; direction < resolution.length; direction++) {
      for (int side = -1; side <= 1; side += 2) {
        double[] offset = new double[resolution.length];
        offset[direction] = side * lobes * resolution[direction];
        atoms.add(atom.moved(offset));
      }
    }
    return atoms;
  }

  @Override
  public List<Location> locations(ActiveSet set) {
    return set.count() == 0 ? List.of() : positionFit(set).locations();
  }

  /** A step that fails is followed by another look at the same set. */
  private PositionFit positionFit(ActiveSet set) {
    if (lastFit == null || !lastFit.isFor(set)) {
      lastFit = new PositionFit(set);
    }
    return lastFit;
  }

  @Override
  public ActiveSet move(ActiveSet set, double tolerance) {
    return set.count() == 0
        ? set
        : Newton.step(List.of(set), positionFit(set), resolution, true, tolerance).get(0);
  }

  /** In units of the resolution. */
  private double separation(Atom a, Atom b) {
    return lobes(grid.domain().offset(((FreeAtom) a).position(), ((FreeAtom) b).position()));
  }

  private double lobes(double[] offset) {
    return Continuum.lobes(offset, resolution);
  }

  @Override
  public boolean unsettles(Addition addition) {
    return problem.rows() < MANY_ROWS
        || addition.set().support().atoms().stream()
            .anyMatch(member -> separation(member, addition.atom()) < APART);
  }

  @Override
  public boolean areClose(Atom a, Atom b) {
    return separation(a, b) < CLOSE;
  }
}
