package org.fbsbl.job;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import org.fbsbl.config.UsageException;

/** Formats of measurements that are not read, each with a way to those that are. */
public enum ForeignFormat {
  SOUND(
      "mp3|ogg|oga|opus|m4a|aac|wma|ape|wv|aif[fc]?|caf|w64|au|snd|sph|amb",
      "sound",
      "Convert them to WAV or FLAC, as with: ffmpeg -i FILE -c:a pcm_s24le FILE.wav"),
  HEADERLESS(
      "pcm|raw|iq|cfile|c[fisu](8|16|32|64)|[fs]c(8|16|32|64)",
      "samples without a header",
      "Say what they hold, as in recording.raw: {datatype: cf32_le, channels: 5, sample_rate_hz:"
          + " 2.4e6}"),
  SEISMIC(
      "m(ini)?seed|seed|sac|se?gy",
      "miniSEED, SAC or SEG-Y",
      "Write their traces as the channels of a WAV file, as with ObsPy and SciPy: s ="
          + " obspy.read(FILES); scipy.io.wavfile.write('all.wav', round(s[0].stats.sampling_rate),"
          + " numpy.array([t.data for t in s], 'float32').T)"),
  ARCHIVE("zip|7z|rar|tar|tgz|gz|bz2|xz|zst", "archives", "Unpack them"),
  TABLE(
      "orc|avro|feather|arrow",
      "tables",
      "Write them as Parquet, or pass them to FbsblTransformer as a DataFrame");

  private final Pattern names;
  private final String what;
  private final String way;

  ForeignFormat(String extensions, String what, String way) {
    names = Pattern.compile("(?is).*\\.(" + extensions + ")");
    this.what = what;
    this.way = way;
  }

  public static Optional<ForeignFormat> of(String name) {
    return Arrays.stream(values())
        .filter(format -> format.names.matcher(name).matches())
        .findFirst();
  }

  UsageException refusal(String example) {
    return new UsageException(
        "the input holds "
            + example.substring(example.lastIndexOf('.'))
            + " files ("
            + what
            + "), such as "
            + example
            + ", which fbsbl does not read as they are. "
            + way);
  }
}
