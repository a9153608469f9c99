package org.fbsbl.campaign.recording;

/**
 * How one sample of one channel is stored.
 *
 * @param width of one real number, in bytes
 * @param scale what a number is multiplied by
 * @param spare the bits of its bytes that a number does not need
 * @param lowAligned whether those are the top ones
 */
record Encoding(
    Kind kind,
    int width,
    boolean bigEndian,
    boolean complex,
    double scale,
    int spare,
    boolean lowAligned) {
  /** Unsigned numbers count from the middle of their range. */
  enum Kind {
    SIGNED,
    UNSIGNED,
    FLOAT
  }

  Encoding(Kind kind, int width, boolean bigEndian, boolean complex, double scale, int spare) {
    this(kind, width, bigEndian, complex, scale, spare, false);
  }

  /**
   * A WAV header that gives fewer bits than its samples' bytes hold is mostly arecord's, which puts
   * the spare bits on top, as zeros or as the sign. Only numbers that reach up there tell
   * otherwise.
   */
  Encoding fittedTo(byte[] bytes, int length) {
    if (spare < Byte.SIZE || kind != Kind.SIGNED) {
      return this;
    }
    int used = 8 * width - spare;

    for (int at = 0; at < length; at += width) {
      long bits = bits(bytes, at);
      if (bits >>> used != 0 && bits >>> (used - 1) != (2L << spare) - 1) {
        return this;
      }
    }
    return new Encoding(kind, width, bigEndian, complex, scale, spare, true);
  }

  Encoding topAligned() {
    return new Encoding(kind, width, bigEndian, complex, scale, 0);
  }

  int bytes() {
    return complex ? 2 * width : width;
  }

  double number(byte[] bytes, int at) {
    long bits = lowAligned ? bits(bytes, at) << spare : bits(bytes, at);
    int above = Long.SIZE - 8 * width;
    return scale
        * switch (kind) {
          case SIGNED -> (double) ((bits << above) >> above);
          case UNSIGNED -> (double) (bits - (1L << (8 * width - 1)));
          case FLOAT ->
              width == Float.BYTES
                  ? Float.intBitsToFloat((int) bits)
                  : Double.longBitsToDouble(bits);
        };
  }

  private long bits(byte[] bytes, int at) {
    long bits = 0;
    for (int i = 0; i < width; i++) {
      bits = (bits << 8) | (bytes[at + (bigEndian ? i : width - 1 - i)] & 0xff);
    }
    return bits;
  }
}
