package org.fbsbl.linalg;

import java.util.Arrays;

/**
 * A block of a matrix, in place. The kernels run on to a multiple of {@link Kernels#LANES} rows, so
 * one factor of a product must be zero there.
 */
record Window(Matrix matrix, int row, int rows, int column, int columns) {
  static Window of(Matrix matrix) {
    return new Window(matrix, 0, matrix.rows, 0, matrix.columns);
  }

  static Window ofRows(Matrix matrix, int first, int count) {
    return new Window(matrix, first, count, 0, matrix.columns);
  }

  static Window ofColumns(Matrix matrix, int first, int count) {
    return new Window(matrix, 0, matrix.rows, first, count);
  }

  boolean isComplex() {
    return matrix.complex;
  }

  Kernels.Panel re() {
    return new Kernels.Panel(matrix.re, start(0), 1, matrix.stride);
  }

  Kernels.Panel im() {
    return new Kernels.Panel(matrix.im, start(0), 1, matrix.stride);
  }

  /** Where one of its columns starts in the matrix's arrays. */
  int start(int j) {
    return row + (column + j) * matrix.stride;
  }

  /** Takes the entries of another of its size. */
  void copy(Window source) {
    copy(source, source.matrix.re, matrix.re);
    if (source.isComplex()) {
      copy(source, source.matrix.im, matrix.im);
    } else if (isComplex()) {
      clear(matrix.im);
    }
  }

  private void copy(Window source, double[] from, double[] to) {
    int at = start(0);
    int read = source.start(0);
    for (int j = 0; j < columns; j++, at += matrix.stride, read += source.matrix.stride) {
      if (rows == 1) {
        to[at] = from[read];
      } else {
        System.arraycopy(from, read, to, at, rows);
      }
    }
  }

  void clear() {
    clear(matrix.re);
    if (matrix.complex) {
      clear(matrix.im);
    }
  }

  private void clear(double[] part) {
    // A loop costs more to start than a few entries do, so the longer side goes inside.
    if (rows < columns) {
      for (int i = 0; i < rows; i++) {
        for (int at = start(0) + i, end = start(columns); at < end; at += matrix.stride) {
          part[at] = 0;
        }
      }
    } else {
      for (int j = 0; j < columns; j++) {
        Arrays.fill(part, start(j), start(j) + rows, 0);
      }
    }
  }
}
