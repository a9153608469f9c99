package org.fbsbl.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.NoiseModel;

/** One way to read a frame's numbers. The right one has a far sparser fit than a wrong one. */
public record LayoutHypothesis(Dictionary dictionary, Matrix y) {
  /** These two bound the time of a fit. */
  private static final int MOST_COLUMNS = 16;

  private static final int MOST_BLOCKS = 8;

  /** In nats for each sample, about 1 dB. Two wrong readings of a strong frame differ by less. */
  private static final double CLEAR_GAIN = 0.25;

  /** In nats for the frame. Two readings of a small frame of noise differ by less. */
  private static final double CLEAR_TOTAL = 12;

  /** Below this residual a fit is exact, and what is left says nothing. */
  private static final double EXACT = 1e-6;

  /** Over the median power. One complex Gaussian sample in 65,000 is higher. */
  private static final double HIGHEST_SAMPLE = 16;

  private static final Fbsbl PLAIN_FIT =
      Fbsbl.defaults().withNoise(NoiseModel.WHITE).withTolerance(1e-2);

  /** A frame as the job reads it, and as it may have been meant. */
  public record Rivals(LayoutHypothesis given, LayoutHypothesis other) {
    /** 1 if the other is clearly better, −1 if the given one is, and else 0. */
    private int vote() {

      double gain = other.sparsity() - given.sparsity();
      double samples = (double) given.y.rows() * given.columns();
      return Math.abs(gain) > Math.max(CLEAR_GAIN, CLEAR_TOTAL / samples)
          ? (int) Math.signum(gain)
          : 0;
    }
  }

  /**
   * Whether half of the frames speak for another reading, and none against it. Sound input is thus
   * cleared by its first strong frame.
   */
  public static boolean isOtherBetter(
      List<Frame> frames, Function<Frame, Optional<Rivals>> readings) {
    int votes = 0;
    for (Frame frame : frames) {
      int vote = readings.apply(frame).map(Rivals::vote).orElse(0);
      if (vote < 0) {
        return false;
      }
      votes += vote;
    }
    return votes > 0 && 2 * votes >= frames.size();
  }

  /** A frame's samples with their spikes cut down, as one spur would outweigh all the rest. */
  public static Matrix samples(Frame frame, int rows) {
    Matrix y = frame.y().withGapsZeroed(rows);
    double[] powers =
        IntStream.range(0, rows * y.columns())
            .mapToDouble(i -> y.power(i % rows, i / rows))
            .toArray();
    double highest = HIGHEST_SAMPLE * new Median().evaluate(powers);
    for (int i = 0; i < powers.length; i++) {
      if (highest > 0 && powers[i] > highest) {
        double cut = Math.sqrt(highest / powers[i]);
        y.set(i % rows, i / rows, cut * y.re(i % rows, i / rows), cut * y.im(i % rows, i / rows));
      }
    }
    return y;
  }

  private int columns() {
    return Math.min(MOST_COLUMNS, y.columns());
  }

  /**
   * The log likelihood, for each sample, that a fit gains over noise alone: the divergence between
   * the share of the dimensions that it takes and the share of the power that it explains.
   */
  private double sparsity() {
    Estimate fit = fit();
    double taken =
        (double) Arrays.stream(fit.support()).map(dictionary::blockSize).sum() / y.rows();
    double left = Math.max(EXACT, fit.residual());
    return taken == 0 || taken >= 1 - left
        ? 0
        : taken * Math.log(taken / (1 - left)) + (1 - taken) * Math.log((1 - taken) / left);
  }

  Estimate fit() {
    return PLAIN_FIT
        .withMaxActive(Math.max(1, Math.min(MOST_BLOCKS, y.rows() / 2)))
        .solve(uncorrelated(), y.columnRange(0, columns()));
  }

  /** A correlation costs time to learn, and a given one may not suit fewer columns. */
  private Dictionary uncorrelated() {
    return dictionary.snapshotCorrelation().equals(Correlation.NONE)
            && !dictionary.blockCorrelation().equals(Correlation.LEARN)
        ? dictionary
        : dictionary
            .withSnapshotCorrelation(Correlation.NONE)
            .withBlockCorrelation(Correlation.NONE);
  }
}
