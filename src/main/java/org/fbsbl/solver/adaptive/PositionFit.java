package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.manifold.Location;

/**
 * The slope and curvature of the log evidence in the members' positions. With D the columns'
 * derivatives, R the residual and Σ in units of the noise, for each column m:
 *
 * <pre>
 *   slope      2λ Re (Dᴴ R Xᴴ)ₘₘ − 2J Re (Σ Ψᴴ D)ₘₘ
 *   curvature  2λ Re [Dᴴ (I − Ψ Σ Ψᴴ) D]ₘₙ (X Xᴴ)ₙₘ
 * </pre>
 *
 * The curvature is Fisher's information, so its inverse is the Cramér–Rao bound at the estimate.
 */
public final class PositionFit {
  private final ActiveSet set;
  private final Support support;
  private final int dimensions;

  // By coordinate: a member's lie together.
  private final Matrix misfitSlope;
  private final Matrix complexitySlope;
  private final Matrix information;

  /**
   * What the weights' uncertainty adds to the curvature. It keeps weak members from overshooting.
   */
  private final double[] damping;

  private final double[] alongSlopes;

  /**
   * An offset for each member, and what the evidence should gain by them.
   *
   * @param stakes for each member, what would be lost if it alone stayed behind
   */
  record Stride(double[][] offsets, double expectedGain, double[] stakes) {}

  /** For bands that share one or more {@link FreeAtom}s. */
  public static PositionFit of(List<ActiveSet> bands) {
    return bands.stream().map(PositionFit::new).reduce(PositionFit::plus).orElseThrow();
  }

  PositionFit(ActiveSet set) {
    this.set = set;
    support = set.support();
    dimensions = FreeAtom.of(support, 0).position().length;
    int coordinates = set.count() * dimensions;
    misfitSlope = Matrix.zeros(coordinates, 1, false);
    complexitySlope = Matrix.zeros(coordinates, 1, false);
    information = Matrix.zeros(coordinates, coordinates, false);
    damping = new double[coordinates];
    alongSlopes = new double[set.count()];
    Tangents tangents = Tangents.of(support);
    for (int lane = 0; lane < support.problem().lanes().size(); lane++) {
      addLane(lane, tangents.overlap(), tangents.gram());
    }
  }

  /** Takes in another band's, which has the same positions. */
  private PositionFit plus(PositionFit other) {
    Matrix one = Matrix.vector(1);
    misfitSlope.addProduct(1, other.misfitSlope, one);
    complexitySlope.addProduct(1, other.complexitySlope, one);
    information.addProduct(1, other.information, Matrix.identity(damping.length, false));
    Arrays.setAll(damping, i -> damping[i] + other.damping[i]);
    return this;
  }

  /** The residual's energy along a member's slopes, with weights of their own. */
  double alongSlopes(int member) {
    return alongSlopes[member];
  }

  boolean isFor(ActiveSet other) {
    return set == other;
  }

  /** Dᴴ Y. */
  private Matrix matched(int lane) {
    int height = support.atom(0).size() * dimensions;
    Matrix stacked = Matrix.zeros(set.count() * height, set.weights(lane).columns(), true);
    for (int member = 0; member < set.count(); member++) {
      stacked.setBlock(member * height, 0, FreeAtom.of(support, member).matchedSlopes(lane));
    }
    return stacked;
  }

  private void addLane(int lane, Matrix overlap, Matrix gram) {
    InverseFactor factor = set.factor(lane);
    Matrix whitened = factor.whiten(overlap);
    Matrix projected = gram.minus(whitened.gram());
    Matrix complexity = factor.times(whitened);
    Matrix weights = set.weights(lane).adjoint();
    Matrix moments = weights.gram();
    Matrix correlations = matched(lane);
    correlations.addAdjointProduct(-1, overlap, set.weights(lane));
    Matrix fit = correlations.times(weights);
    double[] energies = correlations.rowEnergies();
    double precision = set.noisePrecision();
    int snapshots = support.problem().lanes().get(lane).snapshots();
    int taps = support.atom(0).size();
    int[] columns = new int[gram.columns()]; // of which each is a slope
    int[] coordinates = new int[columns.length];
    for (int m = 0; m < columns.length; m++) {
      coordinates[m] = m / taps;
      columns[m] = coordinates[m] / dimensions * taps + m % taps;
    }
    for (int m = 0; m < columns.length; m++) {
      misfitSlope.add(coordinates[m], 0, 2 * precision * fit.re(m, columns[m]), 0);
      complexitySlope.add(coordinates[m], 0, 2 * snapshots * complexity.re(columns[m], m), 0);
      alongSlopes[coordinates[m] / dimensions] +=
          energies[m] / Math.max(Double.MIN_NORMAL, projected.re(m, m));
      damping[coordinates[m]] +=
          2 * snapshots * Math.max(0, projected.re(m, m)) * factor.inverseTrace(columns[m], 1);
      for (int n = 0; n < columns.length; n++) {
        double product =
            projected.re(m, n) * moments.re(columns[n], columns[m])
                - projected.im(m, n) * moments.im(columns[n], columns[m]);
        information.add(coordinates[n], coordinates[m], 2 * precision * product, 0);
      }
    }
  }

  /**
   * Newton's step on the evidence, or on the misfit alone. A coordinate that pushes against the
   * edge of the domain stays where it is.
   */
  Stride stride(double[] resolution, boolean withComplexity) {
    Matrix slope = withComplexity ? misfitSlope.minus(complexitySlope) : misfitSlope;
    double[] ridge = new double[slope.rows()];
    for (int i = 0; i < ridge.length; i++) {
      double lobe = resolution[i % dimensions];
      double[] nudge = new double[dimensions];
      nudge[i % dimensions] = Math.signum(slope.re(i, 0)) * 1e-6 * lobe;
      boolean pinned = FreeAtom.of(support, i / dimensions).isStoppedBy(nudge);
      ridge[i] = (withComplexity ? damping[i] : 0) + (pinned ? 1e30 : 1) / (lobe * lobe);
    }
    InverseFactor factor = InverseFactor.of(information, ridge);
    Matrix whitened = factor.whiten(slope);
    double[] offsets = factor.times(whitened).rowMajorRe();
    double[] stakes = new double[set.count()];
    for (int i = 0; i < offsets.length; i++) {
      stakes[i / dimensions] += offsets[i] * offsets[i] * (information.re(i, i) + damping[i]) / 2;
    }
    return new Stride(byMember(offsets), whitened.energy() / 2, stakes);
  }

  /** The standard deviations are widened as Student's t is, if the noise is estimated. */
  public List<Location> locations() {
    Problem problem = support.problem();
    double[] flatPrior = new double[information.rows()];
    Arrays.setAll(
        flatPrior,
        i ->
            12
                / Math.pow(
                    FreeAtom.of(support, i / dimensions)
                        .continuum()
                        .domain()
                        .widths()[i % dimensions],
                    2));
    double freedom = 2 * ((double) problem.rows() * problem.snapshots() - set.determined());
    double widening =
        problem.level().isKnown()
            ? 1
            : Math.max(1, freedom / Math.max(1, freedom - flatPrior.length - 2));
    InverseFactor factor = InverseFactor.of(information, flatPrior);
    double[] all = new double[flatPrior.length];
    Arrays.setAll(
        all, i -> Math.sqrt(widening / problem.measuredShare() * factor.inverseTrace(i, 1)));
    double[][] deviations = byMember(all);
    return IntStream.range(0, set.count())
        .mapToObj(
            member -> new Location(FreeAtom.of(support, member).position(), deviations[member]))
        .toList();
  }

  private double[][] byMember(double[] coordinates) {
    double[][] parts = new double[set.count()][];
    Arrays.setAll(
        parts,
        member -> Arrays.copyOfRange(coordinates, member * dimensions, (member + 1) * dimensions));
    return parts;
  }
}
