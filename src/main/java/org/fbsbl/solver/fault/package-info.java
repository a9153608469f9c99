/**
 * What can be wrong with a frame, and how each fault is told from a fit's residual. Not public API.
 *
 * <p>Each kind proposes changes, and supplies its terms of the score that judges them.
 */
@NullMarked
package org.fbsbl.solver.fault;

import org.jspecify.annotations.NullMarked;
