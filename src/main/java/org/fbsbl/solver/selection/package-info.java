/**
 * Bayesian model selection: one score for every explanation of a frame, the moves between
 * explanations, and the loop that keeps what raises the score. Not public API.
 */
@NullMarked
package org.fbsbl.solver.selection;

import org.jspecify.annotations.NullMarked;
