package org.fbsbl.model;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** A column of the estimates: its name, its type, and how a solved frame fills it. */
public record ResultColumn(String name, Type type, Origin source) {
  public static final String UNBIASED_POWER = "unbiased_power_db";
  public static final String LOG_EVIDENCE = "log_evidence";

  /** These are younger than the first release, and so yield their names to input columns. */
  public static final Set<String> YIELDING = Set.of(UNBIASED_POWER, LOG_EVIDENCE);

  /** The powers to show of an estimate. A row of the first release has only the shrunken ones. */
  public static double[] powersDb(Function<String, double[]> estimate) {
    double[] shrunken = estimate.apply("power_db");
    return Stream.of("fbsbl_" + UNBIASED_POWER, UNBIASED_POWER)
        .map(estimate)
        .filter(powers -> powers.length == shrunken.length)
        .findFirst()
        .orElse(shrunken);
  }

  /** Held as Boolean, Integer, Double, String, int[], double[] and String[]. */
  public enum Type {
    FLAG,
    INTEGER,
    NUMBER,
    TEXT,
    INTEGERS,
    NUMBERS,
    TEXTS
  }

  /** Null where the frame has no such value. */
  public interface Origin {
    @Nullable Object from(SolvedFrame frame);
  }

  /** A list of numbers from a model's own kind of recovery. */
  public static <R extends Recovery> ResultColumn list(
      String name, Class<R> kind, Function<R, double @Nullable []> values) {
    return new ResultColumn(name, Type.NUMBERS, frame -> values.apply(kind.cast(frame.recovery())));
  }

  /** A model's own columns, and then the powers and amplitudes of its arrivals. */
  public static List<ResultColumn> withAmplitudes(List<ResultColumn> own) {
    Class<Recovery.Located> kind = Recovery.Located.class;
    return Stream.concat(
            own.stream(),
            Stream.of(
                list("power_db", kind, found -> found.arrivals().powersDb()),
                list(UNBIASED_POWER, kind, found -> found.arrivals().unbiasedPowersDb()),
                list(LOG_EVIDENCE, kind, found -> found.arrivals().logEvidences()),
                amplitudes("amplitude_re", Matrix::rowMajorRe),
                amplitudes("amplitude_im", Matrix::rowMajorIm)))
        .toList();
  }

  /** As a column of numbers holds it. */
  public static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }

  /** Null for a frame that only stands in for its snapshots. */
  private static ResultColumn amplitudes(String name, Function<Matrix, double[]> part) {
    return new ResultColumn(
        name,
        Type.NUMBERS,
        frame ->
            RecordingNeeds.averaged(frame.truth()).isPresent()
                ? null
                : part.apply(((Recovery.Located) frame.recovery()).arrivals().amplitudes()));
  }
}
