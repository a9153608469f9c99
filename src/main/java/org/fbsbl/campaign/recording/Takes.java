package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.job.ForeignFormat;
import org.fbsbl.job.Framing;
import org.fbsbl.job.InputForm;
import org.fbsbl.job.Packing;
import org.jspecify.annotations.Nullable;

/**
 * Which files make up a recording, and which of them stands for it. Safe to share between threads.
 */
public final class Takes {
  /** What lies beside headerless samples, and is none. */
  private static final Pattern SIDECAR =
      Pattern.compile(
          "(?is).*\\.(txt|md|log|json|ya?ml|xml|csv|html?|pdf|png|jpe?g|py|m|sh|ini|cfg|hdr|grc|md5|sha\\d*)|readme|licen[sc]e|thumbs\\.db");

  private static final Pattern TYPED = Pattern.compile("(?s).*\\.(c[fisu](8|16|32|64))");

  private final Framing framing;
  private final Listings listings = new Listings();
  private final @Nullable ChannelFiles channelFiles;

  /** Each with its members; empty for one that cannot be read. */
  private final Map<Path, Optional<List<Path>>> collections = new ConcurrentHashMap<>();

  /** By folder, the members of its collections. */
  private final Map<Path, Set<Path>> collected = new ConcurrentHashMap<>();

  public Takes(Framing framing) {
    this.framing = framing;
    String pattern = framing.packing().channelFiles();
    channelFiles = pattern == null ? null : new ChannelFiles(pattern, listings);
  }

  /** Of a file that lies among others. */
  public boolean standsForOne(FileSystem fileSystem, Path file, InputForm form) throws IOException {
    if (channelFiles != null) {
      return channelFiles.ofTake(fileSystem, file).indexOf(file) == 0;
    }
    Packing.Raw raw = framing.packing().raw();
    if (raw != null) {
      return isRaw(fileSystem, file, raw.datatype().split("_", -1)[0]);
    }
    if (form != InputForm.RADIO || !form.claims(file)) {
      return form.claims(file);
    }
    return SigMf.isCollection(file)
        ? !members(fileSystem, file).isEmpty()
        : !collectedIn(fileSystem, file.getParent()).contains(file);
  }

  /** Whether it is a collection that has not proved unreadable. */
  public boolean isReadableCollection(Path file) {
    return SigMf.isCollection(file)
        && collections.getOrDefault(file, Optional.of(List.of())).isPresent();
  }

  public Recording read(FileSystem fileSystem, Path file) throws IOException {
    Packing packing = framing.packing();
    List<Path> paths =
        channelFiles != null
            ? channelFiles.whole(fileSystem, file)
            : SigMf.isCollection(file) ? SigMf.streams(fileSystem, file) : List.of(file);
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

  /** Any file but those whose names say otherwise. */
  private boolean isRaw(FileSystem fileSystem, Path file, String type) throws IOException {
    if (InputForm.named(file).isPresent()
        || SIDECAR.matcher(file.getName()).matches()
        || ForeignFormat.of(file.getName()).orElse(ForeignFormat.HEADERLESS)
            != ForeignFormat.HEADERLESS) {
      return false;
    }
    // Programs differ on what cf64 or cs8 is, so a name counts only beside one of the job's type.
    return typeByName(file).orElse(type).equals(type)
        || listings.of(fileSystem, file.getParent()).stream()
            .noneMatch(other -> typeByName(other).equals(Optional.of(type)));
  }

  private static Optional<String> typeByName(Path file) {
    Matcher name = TYPED.matcher(file.getName().toLowerCase(Locale.ROOT));
    return name.matches() ? Optional.of(name.group(1).replace('s', 'i')) : Optional.empty();
  }

  private Set<Path> collectedIn(FileSystem fileSystem, Path folder) throws IOException {
    List<Path> files = listings.of(fileSystem, folder);
    return collected.computeIfAbsent(
        folder,
        key ->
            files.stream()
                .filter(SigMf::isCollection)
                .flatMap(collection -> members(fileSystem, collection).stream())
                .collect(Collectors.toSet()));
  }

  /**
   * None if each has the whole array, as a collection may also gather recordings that stand alone.
   */
  private List<Path> members(FileSystem fileSystem, Path collection) {
    return collections
        .computeIfAbsent(
            collection,
            key -> {
              try {
                List<Path> streams = SigMf.streams(fileSystem, collection);
                return Optional.of(
                    Recording.read(fileSystem, streams.get(0)).stretches().stream()
                            .anyMatch(one -> one.channels() >= framing.model().sensors())
                        ? List.of()
                        : streams);
              } catch (IOException unreadable) {
                return Optional.empty(); // Its members then speak for themselves.
              }
            })
        .orElse(List.of());
  }
}
