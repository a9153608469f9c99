/** Block-sparse Bayesian solvers for Y = Φ X + V. Start at {@link org.fbsbl.solver.Fbsbl}. */
@NullMarked
package org.fbsbl.solver;

import org.jspecify.annotations.NullMarked;
