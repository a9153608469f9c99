package org.fbsbl.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;

/** Y = Φ X + V with a Φ that the user supplies. */
public sealed interface LinearModel extends Model {
  @Override
  default Recovery interpret(Estimate estimate) {
    return new Recovery.Linear(estimate, estimate.weights());
  }

  @Override
  default List<String> warnings() {
    return List.of();
  }

  /**
   * How a matrix becomes a dictionary.
   *
   * @param sizes each block's size, or empty for equal blocks of {@code size}
   */
  record Blocks(int size, int[] sizes, Correlations correlations) implements Serializable {
    public Dictionary divide(Matrix phi) {
      Dictionary plain = Dictionary.of(phi);
      return correlations.applyTo(
          sizes.length == 0 ? plain.inBlocksOf(size) : plain.inBlocks(sizes));
    }
  }

  /** One dictionary for all frames. */
  record Shared(Dictionary dictionary) implements LinearModel {
    @Override
    public Dictionary dictionaryFor(Frame frame) {
      return dictionary;
    }
  }

  /** Several dictionaries, of which each frame names one. */
  record Keyed(Map<String, Dictionary> dictionaries) implements LinearModel {
    @Override
    public Dictionary dictionaryFor(Frame frame) {
      Dictionary dictionary =
          frame.dictionaryId() == null ? null : dictionaries.get(frame.dictionaryId());
      if (dictionary == null) {
        throw new IllegalArgumentException(
            "dictionary_id is "
                + frame.dictionaryId()
                + ", expected one of the table's "
                + dictionaries.size()
                + ", such as "
                + Collections.min(dictionaries.keySet()));
      }
      return dictionary;
    }
  }

  /** Each frame brings its own. */
  record PerFrame(int rows, Blocks blocks) implements LinearModel {
    @Override
    public Dictionary dictionaryFor(Frame frame) {
      Values phi = frame.phi();
      if (phi == null) {
        throw new IllegalArgumentException("phi_re is null, expected the frame's dictionary");
      }
      Limits.require(
          "the dictionary's number of entries", phi.re().length, Limits.DICTIONARY_VALUES);
      return blocks.divide(phi.withRows(rows));
    }
  }
}
