package org.fbsbl.model;

import java.util.Arrays;
import org.fbsbl.solver.Dictionary;
import org.jspecify.annotations.Nullable;

/** One frame's scores. Each is null where its truth is missing. */
public record Scores(
    @Nullable Double nmse, @Nullable SupportErrors support, @Nullable Double ospaDeg) {
  /** The blocks that were wrongly kept or pruned, out of all {@code blocks}. */
  public record SupportErrors(int falseBlocks, int missedBlocks, int blocks) {
    static SupportErrors of(int[] estimated, int[] truth, int blocks) {
      int hits =
          (int)
              Arrays.stream(estimated)
                  .filter(block -> Arrays.binarySearch(truth, block) >= 0)
                  .count();
      return new SupportErrors(estimated.length - hits, truth.length - hits, blocks);
    }

    public boolean exact() {
      return falseBlocks + missedBlocks == 0;
    }

    public double accuracy() {
      return 1 - (double) (falseBlocks + missedBlocks) / blocks;
    }
  }

  public static Scores of(
      Recovery recovery, Frame.Truth truth, Dictionary dictionary, int snapshots) {

    int[] support = truth.supportIn(dictionary, snapshots);
    return new Scores(
        recovery.nmse(truth),
        support == null ? null : SupportErrors.of(recovery.support(), support, dictionary.blocks()),
        recovery.ospaDeg(truth));
  }
}
