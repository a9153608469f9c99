/** Fits in which every block starts active. Not public API. */
@NullMarked
package org.fbsbl.solver.dense;

import org.jspecify.annotations.NullMarked;
