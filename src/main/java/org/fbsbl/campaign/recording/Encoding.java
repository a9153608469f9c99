package org.fbsbl.campaign.recording;

/**
 * How one sample of one channel is stored.
 *
 * @param width of one real number, in bytes
 * @param scale what a number is multiplied by
 */
record Encoding(Kind kind, int width, boolean bigEndian, boolean complex, double scale) {
  /** Unsigned numbers count from the middle of their range. */
  enum Kind {
    SIGNED,
    UNSIGNED,
    FLOAT
  }

  int bytes() {
    return complex ? 2 * width : width;
  }

  double number(byte[] bytes, int at) {
    long bits = 0;
    for (int i = 0; i < width; i++) {
      bits = (bits << 8) | (bytes[at + (bigEndian ? i : width - 1 - i)] & 0xff);
    }
    int spare = Long.SIZE - 8 * width;
    return scale
        * switch (kind) {
          case SIGNED -> (double) ((bits << spare) >> spare);
          case UNSIGNED -> (double) (bits - (1L << (8 * width - 1)));
          case FLOAT ->
              width == Float.BYTES
                  ? Float.intBitsToFloat((int) bits)
                  : Double.longBitsToDouble(bits);
        };
  }
}
