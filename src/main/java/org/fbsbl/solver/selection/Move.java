package org.fbsbl.solver.selection;

import java.util.stream.Stream;

/** A way from one explanation of a frame to some rivals. */
interface Move<H> {
  Stream<H> propose(H from);
}
