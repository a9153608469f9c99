package org.fbsbl.solver.core;

import java.io.Serializable;

/** When an algorithm stops: once a round changes less than the tolerance, or at the limit. */
public record Budget(double tolerance, int maxIterations) implements Serializable {}
