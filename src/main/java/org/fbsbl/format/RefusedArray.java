package org.fbsbl.format;

/** Numbers that cannot be read. It is listed so that no neighbour passes for the only array. */
record RefusedArray(String name, int[] shape, String why) implements StoredArray {
  @Override
  public boolean isComplex() {
    return false;
  }

  @Override
  public Tensor read(int axis, int first, int count) throws FormatException {
    throw new FormatException(name + " cannot be read: " + why);
  }
}
