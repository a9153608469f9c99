package org.fbsbl.campaign.recording;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.fbsbl.format.FormatException;

/**
 * Recordings in the Signal Metadata Format, version 1. Each capture is a stretch, and numbers keep
 * their values.
 */
final class SigMf {
  private static final String META = ".sigmf-meta";
  private static final String DATA = ".sigmf-data";
  private static final String COLLECTION = ".sigmf-collection";
  private static final Pattern DATATYPE =
      Pattern.compile("([cr])(f32|f64|[iu](?:8|16|32))(?:_(le|be))?");
  private static final int MOST_METADATA_BYTES = 64 << 20;

  /** Where a dataset's bytes lie. */
  private record Extent(Path file, long offset, long bytes) {}

  private final JsonNode global;
  private final JsonNode captures;

  /** Where the last annotation ends. */
  private final long annotatedEnd;

  private SigMf(InputStream in) throws IOException {
    JsonNode root = json(in);
    global = root.path("global");
    captures = root.path("captures");
    annotatedEnd =
        StreamSupport.stream(root.path("annotations").spliterator(), false)
            .mapToLong(
                note ->
                    note.path("core:sample_start").asLong()
                        + note.path("core:sample_count").asLong())
            .max()
            .orElse(0);
    if (!global.isObject() || !(captures.isArray() || captures.isMissingNode())) {
      throw new FormatException("its metadata need an object \"global\" and a list \"captures\"");
    }
  }

  static boolean isCollection(Path file) {
    return file.getName().toLowerCase(Locale.ROOT).endsWith(COLLECTION);
  }

  /** The metadata of a collection's recordings, in its order. */
  static List<Path> streams(FileSystem fileSystem, Path collection) throws IOException {
    try (InputStream in = fileSystem.open(collection)) {
      return streams(json(in)).stream()
          .map(name -> Storage.resolve(collection.getParent(), "./" + name))
          .toList();
    }
  }

  /** A stream is an object with a name, or in early versions a pair that starts with one. */
  private static List<String> streams(JsonNode root) throws FormatException {
    List<String> names = new ArrayList<>();
    for (JsonNode stream : root.path("collection").path("core:streams")) {
      String name = (stream.isArray() ? stream.path(0) : stream.path("name")).asText();
      if (name.isEmpty() || name.startsWith("/") || ("/" + name + "/").contains("/../")) {
        throw new FormatException(
            "core:streams must name recordings in its folder, but has '" + name + "'");
      }
      names.add(name.endsWith(META) ? name : name + META);
    }
    if (names.isEmpty()) {
      throw new FormatException("it needs an object \"collection\" with a list \"core:streams\"");
    }
    return names;
  }

  private static JsonNode json(InputStream in) throws IOException {
    byte[] text = in.readNBytes(MOST_METADATA_BYTES + 1);
    if (text.length > MOST_METADATA_BYTES) {
      throw new FormatException("its metadata are longer than the limit of 64 MB");
    }
    try {
      return new ObjectMapper().readTree(text);
    } catch (JsonProcessingException e) {
      throw new FormatException("its metadata are no JSON: " + e.getOriginalMessage(), e);
    }
  }

  static Recording read(FileSystem fileSystem, Path file) throws IOException {
    String name = file.getName().toLowerCase(Locale.ROOT);
    if (!name.endsWith(META) && !name.endsWith(".sigmf")) {
      throw new FormatException("it is compressed; unpack it to a .sigmf archive, or to its files");
    }
    try (FSDataInputStream in = fileSystem.open(file)) {
      if (!name.endsWith(META)) {
        return readArchive(new StreamChannel(in, fileSystem.getFileStatus(file).getLen()), file);
      }
      SigMf meta = new SigMf(in);
      Path data = Storage.resolve(file.getParent(), "./" + meta.dataset(file.getName()));
      if (!fileSystem.exists(data)) {
        throw new FormatException(
            meta.global.path("core:metadata_only").asBoolean()
                ? "it is metadata only, without samples"
                : "its samples, " + data.getName() + ", are missing");
      }
      return meta.recording(new Extent(data, 0, fileSystem.getFileStatus(data).getLen()), 0);
    }
  }

  /**
   * The recordings of an archive follow each other, in the order of their names, unless a
   * collection makes them its channels.
   */
  private static Recording readArchive(StreamChannel in, Path file) throws IOException {
    Map<String, SigMf> metadata = new TreeMap<>();
    Map<String, Extent> extents = new HashMap<>();
    List<String> streams = new ArrayList<>();
    try (TarFile tar = new TarFile(in)) {
      for (TarArchiveEntry entry : tar.getEntries()) {
        extents.put(entry.getName(), new Extent(file, entry.getDataOffset(), entry.getSize()));
        if (entry.getName().endsWith(META) && !entry.getName().matches("(.*/)?\\._[^/]*")) {
          metadata.put(entry.getName(), new SigMf(tar.getInputStream(entry)));
        } else if (entry.getName().matches("(.*/)?[^./][^/]*" + COLLECTION)) {
          streams.addAll(streams(json(tar.getInputStream(entry))));
        }
      }
    } catch (FormatException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      throw new FormatException(
          "it is no tar archive, or is damaged or cut short: " + e.getMessage(), e);
    }
    if (metadata.isEmpty()) {
      throw new FormatException("it is no tar archive with a " + META + " file");
    }
    List<Stretch> all = new ArrayList<>();
    Map<Integer, Recording> antennas = new TreeMap<>();
    boolean cutShort = false;
    for (Map.Entry<String, SigMf> meta : metadata.entrySet()) {
      int slash = meta.getKey().lastIndexOf('/') + 1;
      String name =
          meta.getKey().substring(0, slash)
              + meta.getValue().dataset(meta.getKey().substring(slash));
      Extent data = extents.get(name);
      if (data == null) {
        throw new FormatException("its samples, " + name + ", are missing");
      }
      double startS =
          all.stream()
              .mapToDouble(one -> one.startS() + (double) one.samples() / one.rateHz())
              .max()
              .orElse(0);
      Recording next = meta.getValue().recording(data, startS);
      all.addAll(next.stretches());
      cutShort |= next.cutShort();
      int stream =
          streams.stream()
              .map(one -> one.substring(one.lastIndexOf('/') + 1))
              .toList()
              .indexOf(meta.getKey().substring(slash));
      if (stream >= 0 && next.stretches().stream().allMatch(one -> one.channels() == 1)) {
        antennas.put(stream, meta.getValue().recording(data, 0));
      }
    }
    return antennas.size() == metadata.size()
        ? Recording.sideBySide(List.copyOf(antennas.values()))
        : new Recording(Set.of(file), all, cutShort);
  }

  private String dataset(String metaName) throws FormatException {
    String name =
        global
            .path("core:dataset")
            .asText(metaName.substring(0, metaName.length() - META.length()) + DATA);
    if (name.isEmpty() || name.contains("/") || name.contains("\\") || name.equals("..")) {
      throw new FormatException("core:dataset must name a file beside it, but is '" + name + "'");
    }
    return name;
  }

  private Recording recording(Extent data, double startS) throws FormatException {
    Encoding encoding = encoding(global.path("core:datatype").asText());
    long channels = whole(global, "core:num_channels", 1);
    double rate = global.path("core:sample_rate").doubleValue();
    if (channels < 1 || channels > 65_535 || !(rate > 0 && Double.isFinite(rate))) {
      throw new FormatException(
          "it needs a core:sample_rate above 0, and a core:num_channels from 1 to 65,535");
    }
    long stride = channels * encoding.bytes();
    long end = data.bytes() - whole(global, "core:trailing_bytes", 0);
    // Indices are absolute by the specification, but some writers count them from the file's start.
    long origin =
        whole(captures.path(0), "core:sample_start", 0) >= whole(global, "core:offset", 0)
            ? whole(global, "core:offset", 0)
            : 0;
    List<Stretch> all = new ArrayList<>();
    long headers = 0;
    boolean cutShort = false;
    for (int i = 0; i < Math.max(1, captures.size()); i++) {
      JsonNode capture = captures.path(i);
      long first = whole(capture, "core:sample_start", origin) - origin;
      long next =
          i + 1 < captures.size()
              ? whole(captures.get(i + 1), "core:sample_start", origin) - origin
              : Long.MAX_VALUE;
      if (next < first) {
        throw new FormatException("its captures are not in the order of their core:sample_start");
      }
      headers += whole(capture, "core:header_bytes", 0);
      long samples = Math.min(next, (end - headers) / stride) - first;
      // The last capture has no stated end, but it starts within the data, and ends on a sample.
      cutShort |=
          (i > 0 && samples <= 0 && next > first)
              || (next == Long.MAX_VALUE && (end - headers) % stride != 0);
      if (samples > 0) {
        long skipped = skipped(capture) - skipped(captures.path(0));
        all.add(
            new Stretch(
                new SampleSource.Interleaved(
                    data.file(),
                    data.offset() + headers + first * stride,
                    (int) channels,
                    encoding),
                samples,
                rate,
                frequency(capture),
                startS + (double) (first + skipped) / rate));
      }
    }
    return new Recording(
        Set.of(data.file()), all, cutShort || annotatedEnd - origin > (end - headers) / stride);
  }

  /** The samples that were lost before a capture. */
  private static long skipped(JsonNode capture) throws FormatException {
    long start = whole(capture, "core:sample_start", 0);
    return whole(capture, "core:global_index", start) - start;
  }

  private static double frequency(JsonNode capture) throws FormatException {
    JsonNode value = capture.path("core:frequency");
    if (!value.isMissingNode() && !(value.isNumber() && Double.isFinite(value.doubleValue()))) {
      throw new FormatException("core:frequency is " + value + ", expected a number");
    }
    return value.doubleValue();
  }

  static Encoding encoding(String datatype) throws FormatException {
    Matcher type = DATATYPE.matcher(datatype);
    int width = type.matches() ? Integer.parseInt(type.group(2).substring(1)) / 8 : 0;
    if (width == 0 || (width > 1 && type.group(3) == null)) {
      throw new FormatException(
          "core:datatype is '" + datatype + "', expected one such as cf32_le, ri16_be or cu8");
    }
    Encoding.Kind kind =
        switch (type.group(2).charAt(0)) {
          case 'f' -> Encoding.Kind.FLOAT;
          case 'u' -> Encoding.Kind.UNSIGNED;
          default -> Encoding.Kind.SIGNED;
        };
    return new Encoding(kind, width, "be".equals(type.group(3)), type.group(1).equals("c"), 1, 0);
  }

  private static long whole(JsonNode parent, String key, long absent) throws FormatException {
    JsonNode value = parent.path(key);
    if (!value.isMissingNode()
        && !(value.canConvertToExactIntegral()
            && value.canConvertToLong()
            && value.longValue() >= 0)) {
      throw new FormatException(key + " is " + value + ", expected a whole number from 0");
    }
    return value.asLong(absent);
  }
}
