package org.fbsbl.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** A numeric array in a file, which is read a slice at a time. */
public interface StoredArray {
  String name();

  int[] shape();

  boolean isComplex();

  /** Unless it is DOUBLE, slices hold their entries as {@link Tensor#whole} numbers too. */
  default Precision precision() {
    return Precision.DOUBLE;
  }

  /** One for each column, if it is a table that has them. */
  default List<String> headings() {
    return List.of();
  }

  /** The entries whose index along {@code axis} is in [first, first + count). */
  Tensor read(int axis, int first, int count) throws IOException;

  default Tensor readAll() throws IOException {
    return read(0, 0, shape()[0]);
  }

  /** The number of entries; a double, as a damaged header may claim anything. */
  default double size() {
    return Arrays.stream(shape()).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  default String describe() {
    String shape =
        Arrays.stream(shape()).mapToObj(String::valueOf).collect(Collectors.joining(" × "));
    return name() + " (" + shape + (isComplex() ? ", complex)" : ")");
  }
}
