package org.fbsbl.model;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Dictionary;
import org.jspecify.annotations.Nullable;

/** One row of a frame table. */
public record Frame(
    FlatMatrix y,
    @Nullable String dictionaryId,
    @Nullable FlatMatrix phi,
    @Nullable Double noiseVariance,
    Truth truth) {

  public static Frame of(Matrix y, Truth truth) {
    return new Frame(FlatMatrix.of("y", y), null, null, null, truth);
  }

  /**
   * What a frame's estimate is scored against.
   *
   * @param lists the further lists that its model reads, by their columns' names
   */
  public record Truth(
      @Nullable FlatMatrix x,
      int @Nullable [] support,
      double @Nullable [] anglesDeg,
      @Nullable FlatMatrix channel,
      Map<String, double[]> lists) {
    public static final Truth NONE = new Truth(null, null, null, null);

    public Truth(
        @Nullable FlatMatrix x,
        int @Nullable [] support,
        double @Nullable [] anglesDeg,
        @Nullable FlatMatrix channel) {
      this(x, support, anglesDeg, channel, Map.of());
    }

    /** The given support, or else the blocks in which x is not zero; null without either. */
    public int @Nullable [] supportIn(Dictionary dictionary, int snapshots) {
      if (support != null) {
        for (int block : support) {
          if (block < 0 || block >= dictionary.blocks()) {
            throw new IllegalArgumentException(
                "true_support names block "
                    + block
                    + ", expected 0 to "
                    + (dictionary.blocks() - 1));
          }
        }
        return Arrays.stream(support).distinct().sorted().toArray();
      }
      if (x == null) {
        return null;
      }
      Matrix weights = x.withShape(dictionary.columns(), snapshots);
      return IntStream.range(0, dictionary.blocks())
          .filter(
              block ->
                  weights.rowRange(dictionary.blockStart(block), dictionary.blockSize(block)).norm()
                      > 0)
          .toArray();
    }
  }

  public Frame with(Matrix other) {
    return new Frame(FlatMatrix.of("y", other), dictionaryId, phi, noiseVariance, truth);
  }
}
