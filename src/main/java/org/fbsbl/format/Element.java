package org.fbsbl.format;

import java.nio.ByteBuffer;

/** How one real number is stored. Each read moves the buffer past it. */
interface Element {
  int bytes();

  Precision precision();

  double next(ByteBuffer buffer);

  /** For integers: the value, or the bits of an unsigned one past 2^63. */
  long nextWhole(ByteBuffer buffer);
}
