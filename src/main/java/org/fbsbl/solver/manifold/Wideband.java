package org.fbsbl.solver.manifold;

import java.io.Serializable;
import java.util.List;
import org.fbsbl.linalg.Matrix;

/**
 * An array in several bands, whose sources share their positions.
 *
 * @param grid covers all that the array hears
 * @param wanted where sources are listed
 * @param diffuse in each band, the coherence of an isotropic field; empty if there is none
 * @param angles how many coordinates are those of a direction. Two are azimuth and elevation.
 * @param redundancy how many samples hold as much as one independent sample: 2 for transforms that
 *     overlap by half
 */
public record Wideband(
    List<Manifold> bands,
    Grid grid,
    Domain wanted,
    List<Matrix> diffuse,
    int angles,
    double redundancy)
    implements Serializable {
  public int sensors() {
    return bands.get(0).rows();
  }
}
