package org.fbsbl.solver.manifold;

/** Where on its manifold a block lies, and the standard deviation of that along each direction. */
public record Location(double[] position, double[] deviations) {}
