package org.fbsbl.campaign.fs;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;

/**
 * Decides which run owns a folder, and which {@link Change} is its last, by files that are never
 * written twice. The name of each starts with its writer's term, and the highest term owns.
 *
 * <p>An owner writes a change and then lists the terms; a newcomer writes its term and then lists
 * the changes. So either the newcomer sees the change, or its writer learns that it must not act.
 * The terms are the ballots of Lamport's Paxos, and all it asks of a store is consistent listings.
 */
final class Ledger {
  private static final Pattern OURS = Pattern.compile("\\d{9}-[0-9a-f-]{36}\\..*");
  private static final int EPOCH_DIGITS = 9;

  private final FileSystem fileSystem;
  private final Path folder;
  private String term = "";
  private int entries;

  Ledger(FileSystem fileSystem, Path folder) {
    this.fileSystem = fileSystem;
    this.folder = folder;
  }

  /** Takes the folder from whoever had it. */
  void claim() throws IOException {
    List<String> names = names();
    int epoch = names.isEmpty() ? 0 : Integer.parseInt(names.get(0).substring(0, EPOCH_DIGITS));
    term = String.format(Locale.ROOT, "%09d-%s", epoch + 1, UUID.randomUUID());
    create(term + ".claim", new byte[0]);
  }

  String term() {
    return term;
  }

  boolean isOwner() throws IOException {
    return owns(names());
  }

  void confirm() throws IOException {
    if (!isOwner()) {
      throw RunLock.takenOver();
    }
  }

  Change last() throws IOException {
    List<String> names = names();
    try {
      for (String name : names) {
        // An entry that is not whole was never confirmed.
        Optional<JsonNode> entry =
            name.endsWith(".json")
                ? JsonFiles.readIfWhole(fileSystem, file(name))
                : Optional.empty();
        if (entry.isPresent()) {
          return JsonFiles.JSON.treeToValue(entry.get(), Change.class);
        }
      }
      return Change.NONE;
    } catch (FileNotFoundException superseded) {
      if (names.equals(names())) {
        throw superseded;
      }
      return last();
    }
  }

  /** When this returns, every later owner will finish the change. It drops what came before. */
  void append(Change change) throws IOException {
    String entry = String.format(Locale.ROOT, "%s.%09d.json", term, ++entries);
    create(entry, JsonFiles.JSON.writeValueAsBytes(change));
    List<String> names = names();
    if (!owns(names)) {
      throw RunLock.takenOver();
    }
    Set<String> needed = new HashSet<>(Set.of(entry));
    change.texts().values().forEach(original -> needed.add(original.name()));
    for (String name : names) {
      if (!needed.contains(name)) {
        fileSystem.delete(file(name), false);
      }
    }
  }

  Change.Original keep(byte[] text) throws IOException {
    String name = term + "." + UUID.randomUUID() + ".txt";
    create(name, text);
    return new Change.Original(name, text.length);
  }

  Path file(String name) throws IOException {
    if (!OURS.matcher(name).matches() || name.contains("/")) {
      throw new IOException(Storage.show(folder) + " is damaged: it names the file " + name);
    }
    return new Path(folder, name);
  }

  private boolean owns(List<String> names) {
    return !names.isEmpty() && names.get(0).startsWith(term + ".");
  }

  private void create(String name, byte[] bytes) throws IOException {
    try (OutputStream out = fileSystem.create(file(name))) {
      out.write(bytes);
    }
  }

  /** The newest first. */
  private List<String> names() throws IOException {
    return Arrays.stream(Folders.entries(fileSystem, folder))
        .map(entry -> entry.getPath().getName())
        .filter(OURS.asMatchPredicate())
        .sorted(Comparator.reverseOrder())
        .toList();
  }
}
