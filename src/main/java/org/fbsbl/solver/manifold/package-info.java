/**
 * Columns as smooth functions of a position, the domain of that position, and its grid. Not public
 * API.
 */
@NullMarked
package org.fbsbl.solver.manifold;

import org.jspecify.annotations.NullMarked;
