package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.fbsbl.format.FormatException;
import org.fbsbl.job.Framing;
import org.fbsbl.job.InputForm;
import org.fbsbl.job.Packing;

/**
 * Which files make up a recording, and which of them stands for it. Safe to share between threads.
 */
public final class Takes {
  /** What lies beside headerless samples, and is none. */
  private static final Pattern SIDECAR =
      Pattern.compile(
          "(?is).*\\.(txt|md|log|json|ya?ml|xml|csv|html?|pdf|png|jpe?g|py|m|sh|ini|cfg|hdr|grc|md5|sha\\d*)|readme|licen[sc]e");

  private final Framing framing;
  private final Map<Path, List<Path>> folders = new ConcurrentHashMap<>();
  private final Map<Path, List<Path>> collections = new ConcurrentHashMap<>();

  public Takes(Framing framing) {
    this.framing = framing;
  }

  /** Of a file that lies among others. */
  public boolean standsForOne(FileSystem fileSystem, Path file, InputForm form) throws IOException {
    Packing packing = framing.packing();
    if (packing.channelFiles() != null) {
      return channelFiles(fileSystem, file).indexOf(file) == 0;
    }
    if (packing.raw() != null) {
      return InputForm.named(file).isEmpty() && !SIDECAR.matcher(file.getName()).matches();
    }
    if (form != InputForm.RADIO || !form.claims(file)) {
      return form.claims(file);
    }
    if (SigMf.isCollection(file)) {
      return !members(fileSystem, file).isEmpty();
    }
    for (Path other : list(fileSystem, file.getParent())) {
      if (SigMf.isCollection(other) && members(fileSystem, other).contains(file)) {
        return false;
      }
    }
    return true;
  }

  public Recording read(FileSystem fileSystem, Path file) throws IOException {
    Packing packing = framing.packing();
    List<Path> paths =
        packing.channelFiles() != null
            ? channelFiles(fileSystem, file)
            : SigMf.isCollection(file) ? SigMf.streams(fileSystem, file) : List.of(file);
    if (paths.isEmpty()) {
      throw new FormatException("its name does not match recording.channel_files");
    }
    List<Recording> parts = new ArrayList<>();
    for (Path path : paths) {
      parts.add(
          (packing.raw() == null
                  ? Recording.read(fileSystem, path)
                  : Recording.raw(fileSystem.getFileStatus(path), packing.raw()))
              .with(path));
    }
    Recording whole = (parts.size() == 1 ? parts.get(0) : Recording.sideBySide(parts)).with(file);
    return packing.iq() ? whole.inIqPairs() : whole;
  }

  /**
   * None if each has the whole array, as a collection may also gather recordings that stand alone.
   */
  private List<Path> members(FileSystem fileSystem, Path collection) {
    return collections.computeIfAbsent(
        collection,
        key -> {
          try {
            List<Path> streams = SigMf.streams(fileSystem, collection);
            return Recording.read(fileSystem, streams.get(0)).stretches().stream()
                    .anyMatch(one -> one.channels() >= framing.model().sensors())
                ? List.of()
                : streams;
          } catch (IOException unreadable) {
            return List.of(); // Its members then speak for themselves.
          }
        });
  }

  /** Those of a file's take, in the order of their channels; none if its name does not match. */
  private List<Path> channelFiles(FileSystem fileSystem, Path file) throws IOException {
    String pattern = Objects.requireNonNull(framing.packing().channelFiles());
    Matcher own = matcher(pattern, ".+", file);
    if (!own.matches()) {
      return List.of();
    }
    String take = pattern.contains(Packing.TAKE) ? Pattern.quote(own.group("take")) : "";
    String[] segments = pattern.split("/", -1);
    Path root = file;
    for (int i = 0; i < segments.length; i++) {
      root = root.getParent();
    }
    List<Path> found = List.of(root);
    for (String segment : segments) {
      List<Path> below = new ArrayList<>();
      Pattern name = regex(segment, take);
      for (Path folder : found) {
        list(fileSystem, folder).stream()
            .filter(path -> name.matcher(path.getName()).matches())
            .forEach(below::add);
      }
      found = below;
    }
    Map<Path, String> channels = new HashMap<>();
    for (Path path : found) {
      Matcher matcher = matcher(pattern, take, path);
      if (matcher.matches()) {
        channels.put(path, matcher.group("channel"));
      }
    }
    return channels.keySet().stream()
        .sorted(
            Comparator.comparing(
                    (Path path) -> sortable(Objects.requireNonNull(channels.get(path))))
                .thenComparing(Path::toString))
        .toList();
  }

  private static String sortable(String channel) {
    return channel.matches("\\d{1,20}") ? "0".repeat(20 - channel.length()) + channel : channel;
  }

  /** Against as many of a path's last names as the pattern has. */
  private static Matcher matcher(String pattern, String take, Path file) {
    List<String> names = List.of(file.toUri().getPath().split("/", -1));
    return regex(pattern, take)
        .matcher(
            String.join(
                "/",
                names.subList(
                    Math.max(0, names.size() - pattern.split("/", -1).length), names.size())));
  }

  private static Pattern regex(String pattern, String take) {
    return Pattern.compile(
        Pattern.quote(pattern)
            .replaceFirst(
                Pattern.quote(Packing.TAKE),
                Matcher.quoteReplacement("\\E(?<take>" + take + ")\\Q"))
            .replace(Packing.TAKE, "\\E\\k<take>\\Q")
            .replace(Packing.CHANNEL, "\\E(?<channel>[^/._ -]+)\\Q"),
        Pattern.DOTALL);
  }

  private List<Path> list(FileSystem fileSystem, Path folder) throws IOException {
    List<Path> known = folders.get(folder);
    if (known == null) {
      known =
          Arrays.stream(fileSystem.listStatus(folder, path -> !Storage.isHidden(path)))
              .map(FileStatus::getPath)
              .toList();
      folders.put(folder, known);
    }
    return known;
  }
}
