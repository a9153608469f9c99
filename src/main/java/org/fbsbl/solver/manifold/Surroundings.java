package org.fbsbl.solver.manifold;

import java.io.Serializable;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * What an array hears beside the sources that are wanted.
 *
 * @param everywhere the manifold over all positions, if the wanted range is only a part of them
 * @param diffuse the coherence between the rows in an isotropic field, if it is not white
 */
public record Surroundings(@Nullable Continuum everywhere, @Nullable Matrix diffuse)
    implements Serializable {
  public static final Surroundings NONE = new Surroundings(null, null);
}
