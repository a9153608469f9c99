package org.fbsbl.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.jspecify.annotations.Nullable;

/** From a prepared row to a frame. Throws {@link IllegalArgumentException} for a bad one. */
record FrameDecoder(Cells cells) {
  /** A frame that has lost an imaginary part must not pass for real. */
  void requireImaginaryParts() {
    requireImaginary(FrameColumn.Y_RE, FrameColumn.Y_IM);
    requireImaginary(FrameColumn.PHI_RE, FrameColumn.PHI_IM);
    requireImaginary(FrameColumn.TRUE_X_RE, FrameColumn.TRUE_X_IM);
    requireImaginary(FrameColumn.TRUE_H_RE, FrameColumn.TRUE_H_IM);
  }

  /** The model's own truth, which lies from column {@code first} on. */
  Map<String, double[]> truthLists(List<String> names, int first) {
    Map<String, double[]> lists = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      if (!cells.isNull(first + i)) {
        lists.put(names.get(i), lists(first + i, refusing(names.get(i))).get(0));
      }
    }
    return lists;
  }

  Frame frame(Map<String, double[]> truthLists) {
    if (!isNull(FrameColumn.DEFECT)) {
      throw new IllegalArgumentException(String.valueOf(cells.get(FrameColumn.DEFECT.ordinal())));
    }
    FlatMatrix y = values("y", FrameColumn.Y_RE, FrameColumn.Y_IM);
    if (y == null) {
      throw new IllegalArgumentException("y_re is null, expected a list of values");
    }
    return new Frame(
        y,
        Objects.toString(cells.get(FrameColumn.DICTIONARY_ID.ordinal()), null),
        values("phi", FrameColumn.PHI_RE, FrameColumn.PHI_IM),
        (Double) cells.get(FrameColumn.KNOWN_NOISE_VARIANCE.ordinal()),
        new Frame.Truth(
            values("true_x", FrameColumn.TRUE_X_RE, FrameColumn.TRUE_X_IM),
            support(),
            isNull(FrameColumn.TRUE_DOA_DEG) ? null : lists(FrameColumn.TRUE_DOA_DEG).get(0),
            values("true_h", FrameColumn.TRUE_H_RE, FrameColumn.TRUE_H_IM),
            truthLists));
  }

  @Nullable FlatMatrix values(String name, FrameColumn re, FrameColumn im) {
    if (isNull(re)) {
      return null;
    }
    List<double[]> real = lists(re);
    return new FlatMatrix(
        name,
        flatten(real, re),
        isNull(im) ? null : flatten(lists(im), im),
        cells.isNested(re.ordinal()) ? real.size() : 0);
  }

  private void requireImaginary(FrameColumn re, FrameColumn im) {
    if (!isNull(re) && isNull(im) && cells.exists(im.ordinal())) {
      throw new IllegalArgumentException(
          im.label()
              + " is null in a complex table, expected as many values as in "
              + re.label()
              + "; real data leave the column out");
    }
  }

  private int @Nullable [] support() {
    if (isNull(FrameColumn.TRUE_SUPPORT)) {
      return null;
    }
    // NaN pads a ragged list that came from a rectangular array.
    return Arrays.stream(lists(FrameColumn.TRUE_SUPPORT).get(0))
        .filter(block -> !Double.isNaN(block))
        .mapToInt(block -> (int) block)
        .toArray();
  }

  private boolean isNull(FrameColumn column) {
    return cells.isNull(column.ordinal());
  }

  private List<double[]> lists(FrameColumn column) {
    // A null sample is a missing one, as NaN is, and model.missing decides on both.
    boolean samples = column == FrameColumn.Y_RE || column == FrameColumn.Y_IM;
    return lists(column.ordinal(), samples ? index -> Double.NaN : refusing(column.label()));
  }

  /** An inner list that is null counts as a row of nulls. */
  private List<double[]> lists(int column, IntToDoubleFunction forNull) {
    List<double @Nullable []> stored = cells.lists(column, forNull);
    List<double[]> lists = new ArrayList<>();
    for (double[] list : stored) {
      if (list == null) {
        int width =
            stored.stream().mapToInt(other -> other == null ? 1 : other.length).max().orElse(1);
        list = new double[width];
        Arrays.fill(list, forNull.applyAsDouble(lists.size()));
      }
      lists.add(list);
    }
    return lists;
  }

  private static IntToDoubleFunction refusing(String name) {
    return index -> {
      throw new IllegalArgumentException(
          name + " holds null at index " + index + ", expected a number");
    };
  }

  private static double[] flatten(List<double[]> lists, FrameColumn column) {
    if (lists.size() == 1) {
      return lists.get(0);
    }
    int width = lists.isEmpty() ? 0 : lists.get(0).length;
    double[] flat = new double[lists.size() * width];
    for (int row = 0; row < lists.size(); row++) {
      if (lists.get(row).length != width) {
        throw new IllegalArgumentException(
            "list "
                + row
                + " of "
                + column.label()
                + " has "
                + lists.get(row).length
                + " values, expected "
                + width
                + " as in list 0");
      }
      System.arraycopy(lists.get(row), 0, flat, row * width, width);
    }
    return flat;
  }
}
