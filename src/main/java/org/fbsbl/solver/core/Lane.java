package org.fbsbl.solver.core;

import org.fbsbl.linalg.Matrix;

/**
 * Columns of Y whose weights share one prior. Independent snapshots are one lane. Correlated ones,
 * rotated onto the axes of their covariance, are a lane each: that stands in for Ψ ⊗ I.
 *
 * @param variance the weights' prior variance, relative to 1/γ
 * @param snapshots how many columns of Y it stands for; {@code data} has fewer if it is compressed
 */
public record Lane(Matrix data, double variance, int snapshots) {
  public Lane(Matrix data, double variance) {
    this(data, variance, data.columns());
  }
}
