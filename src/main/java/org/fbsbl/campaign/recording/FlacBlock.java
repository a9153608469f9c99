package org.fbsbl.campaign.recording;

import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.fbsbl.format.FormatException;

/**
 * One decoded frame of FLAC (RFC 9639, section 9).
 *
 * @param first the number of its first sample
 * @param start its first byte in the file
 * @param end the byte after it
 */
record FlacBlock(long first, long[][] channels, long start, long end) {
  private static final int SYNC = 0x7ffc;
  private static final int[] DEPTHS = {0, 8, 12, -1, 16, 20, 24, 32};
  private static final long[][] FIXED_PREDICTORS = {{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}};

  // Codes for a stereo pair, of which one channel is the difference.
  private static final int LEFT_SIDE = 8;
  private static final int SIDE_RIGHT = 9;
  private static final int MID_SIDE = 10;

  int length() {
    return channels[0].length;
  }

  long next() {
    return first + length();
  }

  /** Empty unless a whole frame with the right checksums starts at that byte. */
  static Optional<FlacBlock> at(BitReader in, long start, Flac stream) throws IOException {
    in.mark(start);
    try {
      return in.unsigned(15) == SYNC ? Optional.of(decode(in, start, stream)) : Optional.empty();
    } catch (EOFException | FormatException none) {
      return Optional.empty();
    }
  }

  private static FlacBlock decode(BitReader in, long start, Flac stream) throws IOException {
    boolean countsSamples = in.unsigned(1) == 1;
    int sizeCode = (int) in.unsigned(4);
    int rateCode = (int) in.unsigned(4);
    int layout = (int) in.unsigned(4);
    int depth = DEPTHS[(int) in.unsigned(4) >> 1];
    long number = codedNumber(in);
    int length =
        switch (sizeCode) {
          case 0 -> 0;
          case 1 -> 192;
          case 2, 3, 4, 5 -> 144 << sizeCode;
          case 6, 7 -> 1 + (int) in.unsigned(8 * (sizeCode - 5));
          default -> 1 << sizeCode;
        };
    in.unsigned((rateCode == 12 ? 8 : rateCode > 12 ? 16 : 0) + 8);
    require(
        in.crc8() == 0
            && length > 0
            && layout <= MID_SIDE
            && (layout < LEFT_SIDE ? layout + 1 : 2) == stream.channels()
            && (depth == 0 || depth == stream.bits()));
    long[][] channels = new long[stream.channels()][];
    for (int n = 0; n < channels.length; n++) {
      boolean side = layout >= LEFT_SIDE && n == (layout == SIDE_RIGHT ? 0 : 1);
      channels[n] = subframe(in, length, stream.bits() + (side ? 1 : 0));
    }
    in.skipToByte();
    in.unsigned(16);
    require(in.crc16() == 0);
    for (int i = 0; i < length && layout >= LEFT_SIDE; i++) {
      long one = channels[0][i];
      long other = channels[1][i];
      channels[0][i] =
          layout == LEFT_SIDE
              ? one
              : layout == SIDE_RIGHT ? one + other : (2 * one + (other & 1) + other) >> 1;
      channels[1][i] = layout == SIDE_RIGHT ? other : channels[0][i] - other;
    }
    return new FlacBlock(
        countsSamples ? number : number * stream.blockSize(), channels, start, in.position());
  }

  /** As UTF-8 codes a character. */
  private static long codedNumber(BitReader in) throws IOException {
    int lead = (int) in.unsigned(8);
    int bytes = Integer.numberOfLeadingZeros(~(lead << 24));
    long number = lead & (0x7f >> bytes);
    for (int i = 1; i < bytes; i++) {
      number = (number << 6) | (in.unsigned(8) & 0x3f);
    }
    return number;
  }

  private static long[] subframe(BitReader in, int length, int depth) throws IOException {
    int type = (int) in.unsigned(7);
    long wasted = in.unsigned(1) == 0 ? 0 : in.unary() + 1;
    require(
        wasted < depth && (type <= 1 || (type >= 8 && type <= 12) || (type >= 32 && type < 64)));
    int bits = depth - (int) wasted;
    long[] samples = new long[length];
    int order = type == 0 ? 1 : type == 1 ? length : type < 32 ? type - 8 : type - 31;
    require(order <= length);
    for (int i = 0; i < order; i++) {
      samples[i] = in.signed(bits);
    }
    if (type == 0) {
      Arrays.fill(samples, samples[0]);
    } else if (type > 1) {
      predict(in, samples, order, type >= 32);
    }
    Arrays.setAll(samples, i -> samples[i] << wasted);
    return samples;
  }

  private static void predict(BitReader in, long[] samples, int order, boolean ownWeights)
      throws IOException {
    long[] weights = ownWeights ? new long[order] : FIXED_PREDICTORS[order];
    int precision = ownWeights ? 1 + (int) in.unsigned(4) : 0;
    long shift = ownWeights ? in.signed(5) : 0;
    for (int k = 0; k < order && ownWeights; k++) {
      weights[k] = in.signed(precision);
    }
    residuals(in, samples, order);
    for (int i = order; i < samples.length; i++) {
      long sum = 0;
      for (int k = 0; k < order; k++) {
        sum += weights[k] * samples[i - 1 - k];
      }
      samples[i] += sum >> shift;
    }
  }

  /** Rice codes, with a parameter for each partition. */
  private static void residuals(BitReader in, long[] samples, int order) throws IOException {
    int parameterBits = 4 + (int) in.unsigned(2);
    int partitions = 1 << in.unsigned(4);
    require(parameterBits <= 5 && samples.length % partitions == 0);
    for (int part = 1, i = order; part <= partitions; part++) {
      int parameter = (int) in.unsigned(parameterBits);
      int plainBits = parameter == (1 << parameterBits) - 1 ? (int) in.unsigned(5) : -1;
      for (; i < part * (samples.length / partitions); i++) {
        if (plainBits >= 0) {
          samples[i] = in.signed(plainBits);
        } else {
          long folded = (in.unary() << parameter) | in.unsigned(parameter);
          samples[i] = (folded >>> 1) ^ -(folded & 1);
        }
      }
    }
  }

  private static void require(boolean valid) throws FormatException {
    if (!valid) {
      throw new FormatException("no frame of FLAC");
    }
  }
}
