package org.fbsbl.model;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column of the estimates: its name, its type, and how a solved frame fills it. */
public record ResultColumn(String name, Type type, Origin source) {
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
      String name, Class<R> kind, Function<R, double[]> values) {
    return new ResultColumn(name, Type.NUMBERS, frame -> values.apply(kind.cast(frame.recovery())));
  }

  /** A model's own columns, and then the powers and amplitudes of its arrivals. */
  public static List<ResultColumn> withAmplitudes(List<ResultColumn> own) {
    Class<Recovery.Located> kind = Recovery.Located.class;
    return Stream.concat(
            own.stream(),
            Stream.of(
                list("power_db", kind, found -> found.arrivals().powersDb()),
                list("amplitude_re", kind, found -> found.arrivals().amplitudes().rowMajorRe()),
                list("amplitude_im", kind, found -> found.arrivals().amplitudes().rowMajorIm())))
        .toList();
  }

  /** As a column of numbers holds it. */
  public static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }
}
