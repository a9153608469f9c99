package org.fbsbl.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A column-major array whose entries are looked up one by one. */
record IndexedArray(
    String name, int[] shape, IntToDoubleFunction re, @Nullable IntToDoubleFunction im)
    implements StoredArray {
  /** From compressed columns: {@code starts} holds where each column begins in the other arrays. */
  static IndexedArray sparse(
      String name,
      int rows,
      double[] starts,
      double[] rowIndices,
      double[] re,
      double @Nullable [] im) {
    Function<double[], IntToDoubleFunction> lookUp =
        values ->
            index -> {
              int at =
                  Arrays.binarySearch(
                      rowIndices,
                      (int) starts[index / rows],
                      (int) starts[index / rows + 1],
                      index % rows);
              return at < 0 ? 0 : values[at];
            };
    return new IndexedArray(
        name,
        new int[] {rows, starts.length - 1},
        lookUp.apply(re),
        im == null ? null : lookUp.apply(im));
  }

  @Override
  public boolean isComplex() {
    return im != null;
  }

  @Override
  public Tensor read(int axis, int first, int count) throws IOException {
    if (size() > Integer.MAX_VALUE) {
      throw new FormatException(
          describe() + " has more entries than the limit of " + Integer.MAX_VALUE);
    }
    Tensor slice = Tensor.slice(this, true, axis, count);
    int inner = slice.stride(axis);
    double[] imaginary = slice.im();
    return FormatException.guard(
        () -> {
          for (int i = 0; i < slice.re().length; i++) {
            int index = (i / (inner * count) * shape[axis] + first) * inner + i % (inner * count);
            slice.re()[i] = re.applyAsDouble(index);
            if (im != null && imaginary != null) {
              imaginary[i] = im.applyAsDouble(index);
            }
          }
          return slice;
        });
  }
}
