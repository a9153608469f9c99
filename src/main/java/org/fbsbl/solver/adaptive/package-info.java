/**
 * The default solver: a search that needs no tuning, its moves and their prices. Not public API.
 */
@NullMarked
package org.fbsbl.solver.adaptive;

import org.jspecify.annotations.NullMarked;
