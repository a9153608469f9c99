/**
 * Block-sparse Bayesian solvers for Y = Φ X + V. Start at {@link org.fbsbl.solver.Fbsbl}.
 *
 * <p>Inside, the data have unit mean power, blocks have unit mean column energy, and a block's
 * precision γ is held as the <i>ridge</i> α = γ / λ, so that no factor depends on the noise
 * precision λ.
 */
@NullMarked
package org.fbsbl.solver;

import org.jspecify.annotations.NullMarked;
