package org.fbsbl.testing;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.Scene;
import org.fbsbl.solver.manifold.Manifold;

/**
 * How well positions were found over many frames.
 *
 * @param rightCount the share of frames with the true number of components; the rest covers those
 * @param overBound the RMSE over the root of the mean Cramér–Rao bound
 * @param coverage the share of 95% intervals that hold the truth
 */
public record Resolution(double rightCount, double overBound, double coverage) {
  public static Resolution of(
      Recipe recipe, Manifold manifold, IntFunction<Scene.Draw> draws, int frames) {
    int right = 0;
    int positions = 0;
    int covered = 0;
    double squaredError = 0;
    double bound = 0;
    for (int frame = 0; frame < frames; frame++) {
      Scene.Draw draw = draws.apply(frame);
      Arrivals arrivals = Recipes.solve(recipe, draw.frame(), Recovery.Located.class).arrivals();
      if (arrivals.coordinates(0).length != draw.positions().length) {
        continue;
      }
      right++;
      Matrix covariance = cramerRao(manifold, draw);
      int[] found = ascending(arrivals.coordinates(0));
      int[] truth = ascending(draw.positions());
      for (int i = 0; i < found.length; i++, positions++) {
        double error = arrivals.coordinates(0)[found[i]] - draw.positions()[truth[i]];
        squaredError += error * error;
        bound += covariance.re(truth[i], truth[i]);
        covered += Math.abs(error) < 1.96 * arrivals.deviations(0)[found[i]] ? 1 : 0;
      }
    }
    return new Resolution(
        (double) right / frames, Math.sqrt(squaredError / bound), (double) covered / positions);
  }

  /** The deterministic bound of Stoica and Nehorai, with derivatives by central differences. */
  private static Matrix cramerRao(Manifold manifold, Scene.Draw draw) {
    double[] at = draw.positions();
    double h = 1e-5 * manifold.resolution()[0];
    Matrix a = manifold.responses(at);
    Matrix d =
        manifold
            .responses(Arrays.stream(at).map(t -> t + h).toArray())
            .minus(manifold.responses(Arrays.stream(at).map(t -> t - h).toArray()))
            .scaled(0.5 / h);
    Matrix f =
        d.adjointTimes(
            d.minus(a.times(Matrices.slowInverse(a.adjointTimes(a))).times(a.adjointTimes(d))));
    Matrix p = draw.amplitudes().times(draw.amplitudes().adjoint());
    Matrix fisher = Matrix.zeros(at.length, at.length, false);
    for (int i = 0; i < at.length; i++) {
      for (int j = 0; j < at.length; j++) {
        fisher.set(
            i,
            j,
            2 / draw.noiseVariance() * (f.re(i, j) * p.re(j, i) - f.im(i, j) * p.im(j, i)),
            0);
      }
    }
    return Matrices.slowInverse(fisher);
  }

  private static int[] ascending(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> values[i]))
        .mapToInt(i -> i)
        .toArray();
  }
}
