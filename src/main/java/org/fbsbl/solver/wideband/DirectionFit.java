package org.fbsbl.solver.wideband;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.Metric;

/**
 * Moves one source of a {@link Mixture} off the grid, by Newton's method on the patches that it has
 * won.
 */
final class DirectionFit {
  /**
   * Echoes bend neighbouring bands alike, so the error bars count only so many independent groups
   * of them.
   */
  private static final int GROUPS = 4;

  /**
   * The patches' own doubts flatten the likelihood, but no step is more than this many times that
   * of the plain bound.
   */
  private static final double BOLDEST = 4;

  /** In lobes of the sharpest band. */
  private static final double LONGEST_STEP = 0.2;

  private final BandDesigns designs;
  private final Patches patches;
  private final Mixture mixture;
  private final int source;
  private final double[] position;
  private final double[] votes;

  /** By group of bands, and coordinate. */
  private final double[][] slopes;

  private final Matrix curvature;
  private final double[] doubts;
  private final double[] scatter;

  /** Tells the mixture the source's votes at a position. */
  DirectionFit(
      BandDesigns designs, Patches patches, Mixture mixture, int source, double[] position) {
    this.designs = designs;
    this.patches = patches;
    this.mixture = mixture;
    this.source = source;
    this.position = position;
    votes = new double[patches.all().size()];
    slopes = new double[GROUPS][position.length];
    curvature = Matrix.zeros(position.length, position.length, false);
    doubts = new double[position.length];
    scatter = new double[position.length];
    List<Beams> beams = new ArrayList<>();
    int next = 0;
    for (Patches.Sheet sheet : patches.sheets()) {
      beams.add(beams(sheet));
      for (Patches.Patch patch : sheet.patches()) {
        votes[next++] = patches.vote(patch, beams.get(beams.size() - 1).share(patch));
      }
    }
    mixture.move(source, votes);
    next = 0;
    for (int i = 0; i < beams.size(); i++) {
      addSheet(patches.sheets().get(i), beams.get(i), next, slopes[i * GROUPS / beams.size()]);
      next += patches.sheets().get(i).patches().size();
    }
  }

  /**
   * products has a row for the unit response, and one for each of its slopes, against a sheet's
   * cells.
   */
  private record Beams(Matrix products, Matrix tensor) {
    double share(Patches.Patch patch) {
      double sum = 0;
      for (int j = patch.first(); j < patch.first() + patch.count(); j++) {
        sum += products.power(0, j);
      }
      return sum;
    }

    double slope(Patches.Patch patch, int direction) {
      double sum = 0;
      for (int j = patch.first(); j < patch.first() + patch.count(); j++) {
        sum +=
            products.re(0, j) * products.re(direction + 1, j)
                + products.im(0, j) * products.im(direction + 1, j);
      }
      return 2 * sum;
    }
  }

  /** The position one step on. */
  double[] next() {
    Continuum sharpest = designs.sharpest();
    double[] offset = solve(Arrays.stream(slopes).reduce(MathArrays::ebeAdd).orElseThrow());
    return sharpest.move(
        position,
        MathArrays.scale(
            Math.min(1, LONGEST_STEP / Continuum.lobes(offset, sharpest.resolution())), offset));
  }

  /**
   * The deviations come from how far the groups of bands, and the patches, would each move it. In
   * simulated rooms, all bands share about as much error again.
   */
  Location location() {
    double[] variances = new double[position.length];
    double[] alone = new double[position.length];
    for (int i = 0; i < position.length; i++) {
      double[] unit = new double[position.length];
      unit[i] = 1;
      alone[i] = solve(unit)[i];
      variances[i] = designs.array().redundancy() * scatter[i] * alone[i] * alone[i];
    }
    for (double[] slope : slopes) {
      double[] pull = solve(slope);
      Arrays.setAll(variances, i -> variances[i] + 2 * GROUPS * pull[i] * pull[i]);
    }
    return new Location(position, Arrays.stream(variances).map(Math::sqrt).toArray());
  }

  private Beams beams(Patches.Sheet sheet) {
    Manifold manifold = designs.array().bands().get(sheet.band().index());
    Matrix raw = manifold.response(position);
    Matrix response = sheet.steering().shape().whiten(raw);
    Matrix across =
        Metric.across(response, sheet.steering().shape().whiten(manifold.jacobian(position, raw)));
    Matrix unit =
        Matrix.beside(response.rows(), List.of(response, across)).scaled(1 / response.norm());
    return new Beams(unit.adjointTimes(sheet.cells()), unit.gram());
  }

  private void addSheet(Patches.Sheet sheet, Beams beams, int first, double[] slope) {
    double bend = 0;
    for (int p = 0; p < sheet.patches().size(); p++) {
      Patches.Patch patch = sheet.patches().get(p);
      double owned = mixture.responsibility(source, first + p);
      double share = beams.share(patch);
      double steepness = patches.exponent() / (1 + Patches.FLOOR - share);
      bend += 2 * patch.weight() * owned * steepness * share;
      for (int i = 0; i < position.length; i++) {
        double score = steepness * beams.slope(patch, i);
        slope[i] += patch.weight() * owned * score;
        doubts[i] +=
            patch.weight() * owned * (1 - owned + 1.0 / patches.exponent()) * score * score;
        scatter[i] += Math.pow(patch.weight() * owned * score, 2);
      }
    }
    for (int i = 0; i < position.length; i++) {
      for (int j = 0; j < position.length; j++) {
        curvature.add(i, j, bend * beams.tensor().re(i + 1, j + 1), 0);
      }
    }
  }

  private double[] solve(double[] slope) {
    double flat =
        IntStream.range(0, slope.length)
            .mapToDouble(i -> 1 - doubts[i] / (curvature.re(i, i) + Double.MIN_NORMAL))
            .max()
            .orElseThrow();
    double[] prior =
        Arrays.stream(designs.array().grid().domain().widths())
            .map(width -> 12 / (width * width))
            .toArray();
    InverseFactor factor = InverseFactor.of(curvature.scaled(Math.max(1 / BOLDEST, flat)), prior);
    return factor.times(factor.whiten(Matrix.vector(slope))).rowMajorRe();
  }
}
