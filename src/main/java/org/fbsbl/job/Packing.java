package org.fbsbl.job;

import java.io.Serializable;
import java.util.List;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;
import org.jspecify.annotations.Nullable;

/**
 * What a recording's files do not say themselves.
 *
 * @param channelFiles the pattern of their names, if each sensor has its own
 * @param iq whether real channels are I and Q in turn
 */
public record Packing(@Nullable String channelFiles, @Nullable Raw raw, boolean iq)
    implements Serializable {
  public static final String TAKE = "{take}";
  public static final String CHANNEL = "{channel}";

  static final List<String> KEYS = List.of("channel_files", "raw", "iq");

  /** Interleaved samples without a header. The centre is 0 if it is not known. */
  public record Raw(String datatype, int channels, double rateHz, double centreHz)
      implements Serializable {}

  static Packing read(Section recording) {
    return new Packing(
        recording.optional("channel_files", Packing::pattern).orElse(null),
        recording.has("raw") ? raw(recording.section("raw")) : null,
        recording.get("iq", Value::flag, false));
  }

  /** Whether the keys make the samples complex. */
  boolean isRadio() {
    return iq || (raw != null && raw.datatype().startsWith("c"));
  }

  private static Raw raw(Section raw) {
    raw.allowing("datatype", "channels", "sample_rate_hz", "frequency_hz");
    return new Raw(
        raw.required("datatype", Packing::datatype),
        raw.required("channels", value -> (int) value.whole(1, 65_535)),
        raw.required("sample_rate_hz", Value::positive),
        raw.optional("frequency_hz", Value::positive).orElse(0.0));
  }

  private static String datatype(Value value) {
    if (!value.text().matches("[cr]((f32|f64|[iu](16|32))_[lb]e|[iu]8(_[lb]e)?)")) {
      throw value.expected("one of SigMF's, such as cf32_le, ci16_le or cu8");
    }
    return value.text();
  }

  private static String pattern(Value value) {
    int at = value.text().indexOf(CHANNEL);
    if (at < 0 || at != value.text().lastIndexOf(CHANNEL)) {
      throw value.expected(
          "a name in quotes with {channel} in it once, such as \"{take}.CH{channel}.wav\"");
    }
    return value.text();
  }
}
