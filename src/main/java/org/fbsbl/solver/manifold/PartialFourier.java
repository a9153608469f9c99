package org.fbsbl.solver.manifold;

import org.fbsbl.linalg.ChirpZ;
import org.fbsbl.linalg.Matrix;

/**
 * Columns whose rows are some teeth of an even comb: entry (n, m) is turnₘ E[teeth[n], m]. Their
 * covariance is then a part of a Toeplitz matrix.
 *
 * @param length of the comb, gaps included
 * @param turns the conjugate phase of each column at the first tooth
 */
public record PartialFourier(int[] teeth, int length, ChirpZ transform, Matrix turns) {}
