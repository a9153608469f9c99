package org.fbsbl.model;

import java.util.List;
import java.util.Optional;

/** A look at a sample of a campaign's estimates. */
public interface Audit {
  /** The lists that it reads. It sees only rows that have them all. */
  List<String> columns();

  /** Each row holds those lists, in their order. */
  Optional<String> warning(List<double[][]> rows);
}
