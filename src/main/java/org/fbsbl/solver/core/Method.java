package org.fbsbl.solver.core;

/** An algorithm, set up for one frame that is not all zeros. */
public interface Method {
  Solution solve();
}
