package org.fbsbl.model.array;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;

/**
 * A smooth function of the direction through some samples: f(u) = Σ cᵍ exp(κ (u·uᵍ − 1)). On a
 * circle this is a Fourier series whose terms fade like a bell, and it takes uneven angles, sectors
 * and spheres alike.
 *
 * @param coefficients G × N, conjugated
 * @param error the mean square by which a sample differs from the fit through all the others, over
 *     theirs
 */
record KernelFit(
    List<Vector3D> nodes, double sharpness, double nugget, Matrix coefficients, double error)
    implements Serializable {
  /** Of the bell, in spacings of the samples. */
  private static final double[] WIDTHS = {0.8, 1.2, 1.7, 2.5, 4, 8, 20};

  /** The share of a sample's power that is taken for noise. */
  private static final double[] NUGGETS = {1e-11, 1e-8, 1e-6, 1e-4, 1e-3, 1e-2};

  /**
   * With the width and the nugget that best predict each sample from the others. values is N × G.
   */
  static KernelFit best(List<Vector3D> nodes, Matrix values) {
    double spacing =
        nodes.stream()
            .mapToDouble(
                node ->
                    nodes.stream()
                        .filter(other -> !other.equals(node))
                        .mapToDouble(node::distance)
                        .min()
                        .orElseThrow())
            .average()
            .orElseThrow();
    return Arrays.stream(WIDTHS)
        .boxed()
        .flatMap(
            width ->
                Arrays.stream(NUGGETS)
                    .mapToObj(nugget -> of(nodes, values, Math.pow(width * spacing, -2), nugget)))
        .min(Comparator.comparingDouble(KernelFit::error))
        .orElseThrow();
  }

  /** Left out, sample g is missed by cᵍ / (K⁻¹)ᵍᵍ (Rippa, 1999). */
  private static KernelFit of(
      List<Vector3D> nodes, Matrix values, double sharpness, double nugget) {
    Matrix kernel =
        Matrix.beside(
            nodes.size(), nodes.stream().map(node -> bells(nodes, sharpness, node)).toList());
    InverseFactor factor = InverseFactor.of(kernel, nugget);
    Matrix coefficients = factor.times(factor.whiten(values.adjoint()));
    Matrix misses =
        coefficients.withRowsScaled(
            Arrays.stream(factor.inverseDiagonal()).map(entry -> 1 / entry).toArray());
    return new KernelFit(nodes, sharpness, nugget, coefficients, misses.energy() / values.energy());
  }

  /**
   * With these bells through other samples. More of them may need a larger nugget, as rounding adds
   * to the noise.
   */
  KernelFit through(List<Vector3D> others, Matrix values) {
    KernelFit fit = of(others, values, sharpness, nugget);
    for (double larger : Arrays.stream(NUGGETS).filter(share -> share > nugget).toArray()) {
      KernelFit smoother = of(others, values, sharpness, larger);
      if (Double.isFinite(fit.error) && Double.compare(fit.error, smoother.error) <= 0) {
        break;
      }
      fit = smoother;
    }
    return fit;
  }

  Matrix at(Vector3D direction) {
    return coefficients.adjointTimes(bells(nodes, sharpness, direction));
  }

  /** The slopes along the tangents of a {@link Sky#frame}. */
  Matrix slopes(Vector3D[] frame) {
    Matrix bells = bells(nodes, sharpness, frame[0]);
    return coefficients.adjointTimes(
        Matrix.beside(
            nodes.size(),
            Arrays.stream(frame)
                .skip(1)
                .map(
                    tangent ->
                        bells.withRowsScaled(
                            nodes.stream()
                                .mapToDouble(node -> sharpness * SpaceResponse.dot(node, tangent))
                                .toArray()))
                .toList()));
  }

  private static Matrix bells(List<Vector3D> nodes, double sharpness, Vector3D direction) {
    double[] heights = new double[nodes.size()];
    Arrays.setAll(heights, g -> Math.exp(-sharpness / 2 * nodes.get(g).distanceSq(direction)));
    return Matrix.vector(heights);
  }
}
