/**
 * What can be wrong with a frame, and how each fault is told from a fit's residual. Not public API.
 *
 * <p>A fault gains log evidence and pays a price, as a block does, so the two can bid against each
 * other.
 */
@NullMarked
package org.fbsbl.solver.fault;

import org.jspecify.annotations.NullMarked;
