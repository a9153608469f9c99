package org.fbsbl.testing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;

/**
 * How well sources with several coordinates were found, against the deterministic Cramér–Rao bound.
 */
public final class Bound {
  private static final double STEP = 1e-5;

  private final Function<double[], Matrix> response;
  private final double[] squaredErrors;
  private final double[] bounds;
  private final int[] covered;
  private int frames;
  private int right;
  private int sources;

  /** response takes the coordinates in the user's units, and must not come from the product. */
  public Bound(int dimensions, Function<double[], Matrix> response) {
    this.response = response;
    squaredErrors = new double[dimensions];
    bounds = new double[dimensions];
    covered = new int[dimensions];
  }

  /** Each list has one entry for each source; the estimates may be in any order. */
  public void add(
      List<double[]> truth,
      Matrix amplitudes,
      double noiseVariance,
      List<double[]> found,
      List<double[]> deviations) {
    frames++;
    if (found.size() != truth.size()) {
      return;
    }
    right++;
    Matrix covariance = covariance(truth, amplitudes, noiseVariance);
    for (int k = 0; k < truth.size(); k++, sources++) {
      Matrix own = response.apply(truth.get(k));
      int match =
          IntStream.range(0, found.size())
              .boxed()
              .max(
                  Comparator.comparingDouble(
                      i -> {
                        Matrix other = response.apply(found.get(i));
                        return other.adjointTimes(own).norm() / other.norm();
                      }))
              .orElseThrow();
      for (int i = 0; i < bounds.length; i++) {
        double error = Math.IEEEremainder(found.get(match)[i] - truth.get(k)[i], 360);
        squaredErrors[i] += error * error;
        bounds[i] += covariance.re(k * bounds.length + i, k * bounds.length + i);
        covered[i] += Math.abs(error) < 1.96 * deviations.get(match)[i] ? 1 : 0;
      }
    }
  }

  /** One for each coordinate. */
  public List<Resolution> resolutions() {
    return IntStream.range(0, bounds.length)
        .mapToObj(
            i ->
                new Resolution(
                    (double) right / frames,
                    Math.sqrt(squaredErrors[i] / bounds[i]),
                    (double) covered[i] / sources))
        .toList();
  }

  private Matrix covariance(List<double[]> truth, Matrix amplitudes, double noiseVariance) {
    return Matrices.slowInverse(information(response, truth, amplitudes, noiseVariance));
  }

  /** Fisher's, as Stoica and Nehorai give it, with derivatives by central differences. */
  public static Matrix information(
      Function<double[], Matrix> response,
      List<double[]> truth,
      Matrix amplitudes,
      double noiseVariance) {
    int dimensions = truth.get(0).length;
    List<Matrix> slopes = new ArrayList<>();
    for (double[] at : truth) {
      for (int i = 0; i < dimensions; i++) {
        double[] after = at.clone();
        double[] before = at.clone();
        after[i] += STEP;
        before[i] -= STEP;
        slopes.add(response.apply(after).minus(response.apply(before)).scaled(0.5 / STEP));
      }
    }
    Matrix a = Matrix.beside(slopes.get(0).rows(), truth.stream().map(response).toList());
    Matrix d = Matrix.beside(a.rows(), slopes);
    Matrix f =
        d.adjointTimes(d.minus(a.times(Matrices.slowInverse(a.gram())).times(a.adjointTimes(d))));
    Matrix p = amplitudes.times(amplitudes.adjoint());
    Matrix fisher = Matrix.zeros(slopes.size(), slopes.size(), false);
    for (int i = 0; i < slopes.size(); i++) {
      for (int j = 0; j < slopes.size(); j++) {
        fisher.set(
            i,
            j,
            2
                / noiseVariance
                * (f.re(i, j) * p.re(j / dimensions, i / dimensions)
                    - f.im(i, j) * p.im(j / dimensions, i / dimensions)),
            0);
      }
    }
    return fisher;
  }
}
