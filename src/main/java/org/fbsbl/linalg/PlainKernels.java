package org.fbsbl.linalg;

/** The kernels for a JVM without the vector module. */
final class PlainKernels implements Kernels {
  @Override
  public void addProduct(int m, int n, int k, double alpha, Panel a, Panel b, Panel c) {
    double[] source = a.values();
    double[] target = c.values();
    for (int j = 0; j < n; j++) {
      int to = c.offset() + j * c.stride();
      for (int l = 0; l < k; l++) {
        double factor = alpha * b.values()[b.index(l, j)];
        int from = a.offset() + l * a.stride();
        for (int i = 0; i < m; i++) {
          target[to + i] += factor * source[from + i];
        }
      }
    }
  }

  @Override
  public void addTransposedProduct(int m, int n, int k, double alpha, Panel a, Panel b, Panel c) {
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < m; i++) {
        int left = a.offset() + i * a.stride();
        int right = b.offset() + j * b.stride();
        c.values()[c.offset() + i + j * c.stride()] +=
            alpha * dot(k, a.values(), left, b.values(), right);
      }
    }
  }

  @Override
  public void rotate(int length, double c, double s, double[] x, int from, double[] y, int to) {
    for (int i = 0; i < length; i++) {
      double first = x[from + i];
      x[from + i] = c * first - s * y[to + i];
      y[to + i] = s * first + c * y[to + i];
    }
  }

  @Override
  public void scale(double factor, double[] values, int from, int paddedLength) {
    for (int i = from; i < from + paddedLength; i++) {
      values[i] *= factor;
    }
  }

  @Override
  public void multiply(double[] byRe, double[] byIm, double[] re, double[] im, int from) {
    for (int i = 0; i < byRe.length; i++) {
      double real = byRe[i] * re[from + i] - byIm[i] * im[from + i];
      im[from + i] = byRe[i] * im[from + i] + byIm[i] * re[from + i];
      re[from + i] = real;
    }
  }

  @Override
  public void phasors(double[] re, double[] im) {
    for (int i = 0; i < re.length; i++) {
      im[i] = Math.sin(re[i]);
      re[i] = Math.cos(re[i]);
    }
  }

  @Override
  public void addSquares(double[] columns, double[] sums) {
    for (int start = 0; start < columns.length; start += sums.length) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += columns[start + i] * columns[start + i];
      }
    }
  }

  @Override
  public double dot(int length, double[] x, int from, double[] y, int to) {
    double even = 0;
    double odd = 0;
    for (int l = 0; l < length; l += 2) {
      even += x[from + l] * y[to + l];
      odd += x[from + l + 1] * y[to + l + 1];
    }
    return even + odd;
  }
}
