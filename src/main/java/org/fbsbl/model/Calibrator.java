package org.fbsbl.model;

import java.io.Serializable;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Estimate;
import org.jspecify.annotations.Nullable;

/** Estimates one gain for each row from sums over a campaign, wherever its frames are. */
public interface Calibrator {
  /** Throws {@link org.fbsbl.config.UsageException} if the frames cannot tell the gains. */
  Result calibrate(Frames frames);

  /** A campaign. Each call is one pass over it. */
  interface Frames {
    <S extends Serializable> Tally<S> sum(Term<S> term, Merger<S> merger);
  }

  /** What one frame adds to a sum. It throws to have the frame skipped. */
  interface Term<S extends Serializable> extends Serializable {
    S of(Frame frame, Function<Frame, Estimate> solver);
  }

  interface Merger<S> extends BinaryOperator<S>, Serializable {}

  /**
   * A sum over the frames that could be used, or null without any.
   *
   * @param reason why one of the others was skipped
   */
  record Tally<S extends Serializable>(
      @Nullable S sum, long used, long skipped, @Nullable String reason) implements Serializable {
    public static <S extends Serializable> Tally<S> empty() {
      return new Tally<>(null, 0, 0, null);
    }

    /** Of one frame, which is skipped if its term fails. */
    public static <S extends Serializable> Tally<S> of(Supplier<S> term) {
      try {
        return new Tally<>(term.get(), 1, 0, null);
      } catch (RuntimeException bad) {
        return new Tally<>(
            null,
            0,
            1,
            bad instanceof IllegalArgumentException ? bad.getMessage() : bad.toString());
      }
    }

    public Tally<S> plus(Tally<S> other, Merger<S> merger) {
      return new Tally<>(
          sum == null ? other.sum : other.sum == null ? sum : merger.apply(sum, other.sum),
          used + other.used,
          skipped + other.skipped,
          reason == null ? other.reason : reason);
    }
  }

  /**
   * The gains, as a column that replaces the job's own calibration.
   *
   * @param delaysS how late each row is beyond what the job says; empty for one band
   * @param dead the rows without signal, whose gain is 1
   * @param notes what the gains rest on, and what was fixed by convention
   */
  record Result(
      Matrix gains,
      double[] delaysS,
      List<Integer> dead,
      List<String> notes,
      List<String> warnings) {}
}
