/** The paper's Algorithm 1, and the baselines that it is compared with. Not public API. */
@NullMarked
package org.fbsbl.solver.reference;

import org.jspecify.annotations.NullMarked;
