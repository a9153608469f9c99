package org.fbsbl.campaign.arrays;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fbsbl.config.UsageException;
import org.fbsbl.format.FormatException;
import org.fbsbl.format.StoredArray;

/** Which axis of an array counts the frames, the rows and the columns; −1 for one that it lacks. */
record Axes(int frame, int row, int column) {
  private static final List<String> NAMES = List.of("frame", "row", "column");

  /** Without names, only a vector is clear: it is one frame of one column. */
  static Axes of(StoredArray array, List<String> names, UnaryOperator<String> flag)
      throws FormatException {
    int[] shape = array.shape();
    int[] longer = longerThanOne(shape);
    if (names.isEmpty()) {
      if (longer.length > 1) {
        List<String> guesses =
            longer.length == 2
                ? List.of("row,column", "column,row", "frame,row", "row,frame")
                : List.of("frame,row,column", "row,column,frame");
        throw new FormatException(
            "the axes of "
                + array.describe()
                + " could mean several things. Name them in their order, such as "
                + guesses.stream().map(flag).collect(Collectors.joining(" or "))
                + ". Rows are sensors or subcarriers; columns are snapshots or antennas.");
      }
      return new Axes(-1, longer.length == 0 ? 0 : longer[0], -1);
    }
    List<String> lower = names.stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList();
    if (!NAMES.containsAll(lower) || Set.copyOf(lower).size() < lower.size()) {
      throw new UsageException(
          "the axes "
              + String.join(",", names)
              + " must be frame, row or column, each at most once");
    }
    if (lower.size() != shape.length
        && lower.size() != longer.length) { // Axes of length 1 may go unnamed.
      throw new FormatException(
          array.describe()
              + " has "
              + shape.length
              + " axes, but "
              + flag.apply(String.join(",", names))
              + " names "
              + names.size());
    }
    ToIntFunction<String> axis =
        name -> {
          int index = lower.indexOf(name);
          return index < 0 ? -1 : lower.size() < shape.length ? longer[index] : index;
        };
    return new Axes(axis.applyAsInt("frame"), axis.applyAsInt("row"), axis.applyAsInt("column"));
  }

  /** For an array that goes with the frames: its frame axis is the one with their number. */
  static Axes beside(int frames, StoredArray array, UnaryOperator<String> flag)
      throws FormatException {
    int[] shape = array.shape();
    int[] longer = longerThanOne(shape);
    int[] fitting = Arrays.stream(longer).filter(axis -> shape[axis] == frames).toArray();
    int[] rest = Arrays.stream(longer).filter(axis -> shape[axis] != frames).toArray();
    if (frames > 1 && longer.length > 0 && fitting.length == 0) {
      throw new FormatException(
          array.describe() + " has no axis of length " + frames + ", the number of frames");
    }
    if (fitting.length > 1 || rest.length > 1) {
      return of(array, List.of(), flag); // It asks for their names.
    }
    return new Axes(fitting.length == 0 ? -1 : fitting[0], rest.length == 0 ? -1 : rest[0], -1);
  }

  private static int[] longerThanOne(int[] shape) {
    return IntStream.range(0, shape.length).filter(axis -> shape[axis] != 1).toArray();
  }
}
