package org.fbsbl.format;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Text files as editors and spreadsheets save them. */
public final class Text {
  private Text() {}

  /** Decodes UTF-8 or UTF-16, with or without a byte-order mark. */
  public static String decode(byte[] bytes) throws FormatException {
    Charset charset = charsetOf(bytes);
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw new FormatException("it is not " + charset + " text; save it as UTF-8", e);
    }
  }

  /** Without a mark, UTF-16 shows in the zero half of a first character that is ASCII. */
  static Charset charsetOf(byte[] start) {
    if (start.length < 2) {
      return StandardCharsets.UTF_8;
    }
    if (start[0] == 0 || (start[0] == (byte) 0xFE && start[1] == (byte) 0xFF)) {
      return StandardCharsets.UTF_16BE;
    }
    if (start[1] == 0 || (start[0] == (byte) 0xFF && start[1] == (byte) 0xFE)) {
      return StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }
}
