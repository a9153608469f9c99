package org.fbsbl.campaign;

/** The rows of an input file from {@code first} up to {@code end}, which is left out. */
record Slice(InputFile file, long first, long end) {
  long frames() {
    return end - first;
  }

  boolean isWhole() {
    return frames() == file.footer().rows();
  }
}
