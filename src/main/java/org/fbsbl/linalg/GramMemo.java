package org.fbsbl.linalg;

import java.util.List;

/**
 * Gram matrices of parts that stand side by side. It remembers the last, and multiplies only the
 * parts that are new since then. Nobody may change a part, or a result. Not for sharing between
 * threads.
 */
public final class GramMemo {
  private List<Matrix> parts = List.of();
  private int[] offsets = {0};
  private Matrix gram = Matrix.zeros(0, 0, false);

  public Matrix of(List<Matrix> next) {
    int[] starts = new int[next.size() + 1];
    boolean complex = false;
    for (int i = 0; i < next.size(); i++) {
      starts[i + 1] = starts[i] + next.get(i).columns;
      complex |= next.get(i).complex;
    }
    int width = starts[next.size()];
    Matrix fresh = Matrix.zeros(width, width, complex);
    int[] known = new int[width]; // each column's place in the last matrix, or −1
    for (int j = 0; j < next.size(); j++) {
      int before = complex == gram.complex ? parts.indexOf(next.get(j)) : -1;
      for (int column = starts[j]; column < starts[j + 1]; column++) {
        known[column] = before < 0 ? -1 : offsets[before] + column - starts[j];
      }
      Window right = Window.of(next.get(j));
      for (int i = 0; i <= j; i++) {
        if (before < 0 || known[starts[i]] < 0) {
          Window left = Window.of(next.get(i));
          Products.addAdjoint(
              1,
              left,
              right,
              new Window(fresh, starts[i], left.columns(), starts[j], right.columns()));
        }
      }
    }
    complete(gram.re, fresh.re, fresh.stride, known, 1);
    if (complex) {
      complete(gram.im, fresh.im, fresh.stride, known, -1);
    }
    parts = List.copyOf(next);
    offsets = starts;
    gram = fresh;
    return fresh;
  }

  /** Copies what is known above the diagonal, and mirrors all that lies there. */
  private void complete(double[] last, double[] fresh, int stride, int[] known, double sign) {
    for (int j = 0; j < known.length; j++) {
      for (int i = 0; i <= j; i++) {
        double value =
            known[i] < 0 || known[j] < 0
                ? fresh[i + j * stride]
                : last[known[i] + known[j] * gram.stride];
        fresh[j + i * stride] = sign * value;
        fresh[i + j * stride] = value;
      }
    }
  }

  /** Aᴴ B, for an A of parts that stand side by side. */
  public static Matrix products(List<Matrix> parts, Matrix b) {
    int width = 0;
    boolean complex = b.complex;
    for (Matrix part : parts) {
      width += part.columns;
      complex |= part.complex;
    }
    Matrix products = Matrix.zeros(width, b.columns, complex);
    int row = 0;
    for (Matrix part : parts) {
      Products.addAdjoint(
          1, Window.of(part), Window.of(b), Window.ofRows(products, row, part.columns));
      row += part.columns;
    }
    return products;
  }
}
