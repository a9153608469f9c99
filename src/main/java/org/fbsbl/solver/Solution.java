package org.fbsbl.solver;

/** Where an algorithm ended, in the solver's units. */
record Solution(Posterior posterior, double noisePrecision, int iterations, boolean converged) {}
