/** Sources that are heard in many bands at once. Not public API. */
@NullMarked
package org.fbsbl.solver.wideband;

import org.jspecify.annotations.NullMarked;
