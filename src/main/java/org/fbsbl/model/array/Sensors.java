package org.fbsbl.model.array;

import java.io.Serializable;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.Phasors;
import org.jspecify.annotations.Nullable;

/**
 * What a job says of an array at one frequency: where its sensors are, or how they were measured to
 * respond.
 */
public sealed interface Sensors extends Serializable permits Geometry, ResponseTable {
  /** One for each sensor. */
  Matrix gains();

  /** For a search without elevation. */
  Sky sky();

  /**
   * For a search of some elevations. Throws {@link IllegalArgumentException} if it cannot tell
   * them.
   */
  Sky sky(Span elevationDeg, boolean nearField);

  /** Throws {@link IllegalArgumentException} if it cannot tell these coordinates. */
  Manifold response(Coordinates coordinates);

  /** The directions for which it has a response. */
  Region coverage(Sky sky);

  /** The covariance of an isotropic field behind the gains, with a mean power of 1. */
  Matrix isotropicCoherence();

  /** From a job's calibration, which may be null. */
  static Matrix gainsOf(@Nullable Matrix calibration, int sensors) {
    if (calibration != null && calibration.rows() != sensors) {
      throw new IllegalArgumentException(
          "the calibration has "
              + calibration.rows()
              + " gains, expected one for each of "
              + sensors
              + " sensors");
    }
    return calibration == null ? Phasors.unitGains(sensors) : calibration;
  }
}
