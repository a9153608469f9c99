package org.fbsbl.model;

import java.io.Serializable;
import org.fbsbl.config.Limits;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.Dictionary;

/** The correlation between the weights of a block, and between snapshots. */
public record WeightStructure(Correlation block, Correlation snapshot) implements Serializable {
  public static final WeightStructure NONE =
      new WeightStructure(Correlation.NONE, Correlation.NONE);

  public Dictionary applyTo(Dictionary dictionary) {
    for (int i = 0; i < dictionary.blocks(); i++) {
      Limits.require("a block's size", dictionary.blockSize(i), Limits.CORRELATED_WEIGHTS);
    }
    Dictionary checked = dictionary.withBlockCorrelation(block);
    // Where it is idle, the job has said so once; the solver would say so on every executor.
    return (dictionary.blocks() == dictionary.columns() ? dictionary : checked)
        .withSnapshotCorrelation(snapshot);
  }
}
