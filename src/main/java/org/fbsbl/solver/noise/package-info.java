/** The noise of a frame: its shape across the rows, and its level. Not public API. */
@NullMarked
package org.fbsbl.solver.noise;

import org.jspecify.annotations.NullMarked;
