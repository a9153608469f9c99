package org.fbsbl.score;

import java.util.Arrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.Values;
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
    Double nmse = null;
    if (recovery instanceof Recovery.Paths paths && truth.channel() != null) {
      nmse = nmse(paths.channel(), truth.channel());
    } else if (truth.x() != null) {
      nmse = nmse(recovery.weights(), truth.x());
    }
    int[] support = truth.supportIn(dictionary, snapshots);
    return new Scores(
        nmse,
        support == null ? null : SupportErrors.of(recovery.support(), support, dictionary.blocks()),
        recovery instanceof Recovery.Directions directions && truth.anglesDeg() != null
            ? Ospa.degrees(directions.anglesDeg(), truth.anglesDeg(), directions.wraps())
            : null);
  }

  /** ‖X̂ − X‖² / ‖X‖², which a truth of zeros does not have. */
  private static @Nullable Double nmse(Matrix estimate, Values truth) {
    Matrix exact = truth.withShape(estimate.rows(), estimate.columns());
    double norm = exact.norm();
    return norm == 0 ? null : Math.pow(estimate.minus(exact).norm() / norm, 2);
  }
}
