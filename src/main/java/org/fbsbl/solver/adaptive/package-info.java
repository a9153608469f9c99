/** The stepwise search for blocks in Gaussian noise of a known shape. Not public API. */
@NullMarked
package org.fbsbl.solver.adaptive;

import org.jspecify.annotations.NullMarked;
