package org.fbsbl.solver;

/** An algorithm, set up for one frame that is not all zeros. */
interface Method {
  Solution solve();
}
