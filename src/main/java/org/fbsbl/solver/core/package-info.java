/**
 * What every algorithm shares: a frame, the posterior of its weights, and the update of one block.
 * Not public API.
 *
 * <p>The data have unit mean power, blocks have unit mean column energy, and a block's precision γ
 * is held as the <i>ridge</i> α = γ / λ, so that no factor depends on the noise precision λ.
 */
@NullMarked
package org.fbsbl.solver.core;

import org.jspecify.annotations.NullMarked;
