package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.format.FormatException;
import org.fbsbl.job.Packing;

/** Recordings with one file for each sensor. Safe to share between threads. */
final class ChannelFiles {
  private final List<String> segments;
  private final Pattern whole;
  private final Listings listings;

  /** By folder and segment of the pattern, the entries that match, by their take. */
  private final Map<Level, Map<String, List<Path>>> entries = new ConcurrentHashMap<>();

  /** The channels of each take that was asked for. */
  private final Set<List<String>> layouts = ConcurrentHashMap.newKeySet();

  private record Level(Path folder, String segment) {}

  ChannelFiles(String pattern, Listings listings) {
    segments = List.of(pattern.split("/", -1));
    whole = regex(pattern);
    this.listings = listings;
  }

  /** Those of a file's take, in the order of their channels; none if its name does not match. */
  List<Path> ofTake(FileSystem fileSystem, Path file) throws IOException {
    Matcher own = matcher(file);
    if (!own.matches()) {
      return List.of();
    }
    Path root = file;
    for (int i = 0; i < segments.size(); i++) {
      root = root.getParent();
    }
    List<Path> found = List.of(root);
    for (String segment : segments) {
      List<Path> below = new ArrayList<>();
      for (Path folder : found) {
        below.addAll(
            entries(fileSystem, new Level(folder, segment))
                .getOrDefault(take(segment, own), List.of()));
      }
      found = below;
    }
    List<Path> files =
        found.stream()
            .sorted(
                Comparator.comparing((Path path) -> sortable(channel(path)))
                    .thenComparing(Path::toString))
            .toList();
    layouts.add(files.stream().map(this::channel).toList());
    return files;
  }

  /** The same, unless a missing file would shift the later channels onto other sensors. */
  List<Path> whole(FileSystem fileSystem, Path file) throws IOException {
    List<Path> files = ofTake(fileSystem, file);
    if (files.isEmpty()) {
      throw new FormatException("its name does not match recording.channel_files");
    }
    List<String> own = files.stream().map(this::channel).toList();
    Optional<String> lacking =
        layouts.stream()
            .filter(other -> other.containsAll(own))
            .flatMap(other -> other.stream().limit(own.size()))
            .filter(channel -> !own.contains(channel))
            .min(Comparator.comparing(ChannelFiles::sortable));
    if (lacking.isPresent()) {
      throw new FormatException(
          "its take lacks the file of channel " + lacking.get() + ", which other takes have");
    }
    return files;
  }

  private Map<String, List<Path>> entries(FileSystem fileSystem, Level level) throws IOException {
    Map<String, List<Path>> byTake = entries.get(level);
    if (byTake == null) {
      byTake = new HashMap<>();
      Pattern names = regex(level.segment);
      for (Path path : listings.of(fileSystem, level.folder)) {
        Matcher name = names.matcher(path.getName());
        if (name.matches()) {
          byTake.computeIfAbsent(take(level.segment, name), take -> new ArrayList<>()).add(path);
        }
      }
      entries.put(level, byTake);
    }
    return byTake;
  }

  private static String take(String segment, Matcher match) {
    return segment.contains(Packing.TAKE) ? match.group("take") : "";
  }

  private String channel(Path file) {
    Matcher name = matcher(file);
    return name.matches() ? name.group("channel") : "";
  }

  private static String sortable(String channel) {
    return channel.matches("\\d{1,20}") ? "0".repeat(20 - channel.length()) + channel : channel;
  }

  /** Against as many of a path's last names as the pattern has. */
  private Matcher matcher(Path file) {
    List<String> names = List.of(file.toUri().getPath().split("/", -1));
    return whole.matcher(
        String.join("/", names.subList(Math.max(0, names.size() - segments.size()), names.size())));
  }

  private static Pattern regex(String pattern) {
    return Pattern.compile(
        Pattern.quote(pattern)
            .replaceFirst(
                Pattern.quote(Packing.TAKE), Matcher.quoteReplacement("\\E(?<take>.+)\\Q"))
            .replace(Packing.TAKE, "\\E\\k<take>\\Q")
            .replace(Packing.CHANNEL, "\\E(?<channel>[^/._ -]+)\\Q"),
        Pattern.DOTALL);
  }
}
