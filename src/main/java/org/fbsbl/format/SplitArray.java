package org.fbsbl.format;

import java.io.IOException;

/** A complex array whose parts are stored one after the other. */
record SplitArray(StoredArray re, StoredArray im) implements StoredArray {
  @Override
  public String name() {
    return re.name();
  }

  @Override
  public int[] shape() {
    return re.shape();
  }

  @Override
  public boolean isComplex() {
    return true;
  }

  @Override
  public Tensor read(int axis, int first, int count) throws IOException {
    Tensor real = re.read(axis, first, count);
    return new Tensor(
        real.shape(), real.columnMajor(), real.re(), im.read(axis, first, count).re());
  }
}
