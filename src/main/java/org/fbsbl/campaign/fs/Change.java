package org.fbsbl.campaign.fs;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One entry of a {@link Journal}: what is to be done, in this order, and what stands after it. All
 * names are relative to the journal's folder.
 *
 * @param withdrawn texts to delete
 * @param deleted data files, whose names no other file will ever have
 * @param written texts to copy from their originals
 * @param texts the original of every text in the folder
 * @param placed for each folder of data files, a token of the change that filled it
 */
record Change(
    List<String> withdrawn,
    List<String> deleted,
    List<Move> moves,
    List<String> written,
    Map<String, Original> texts,
    Map<String, String> placed) {
  static final Change NONE =
      new Change(List.of(), List.of(), List.of(), List.of(), Map.of(), Map.of());

  record Move(String from, String to) {}

  /** A file of the {@link Ledger}. */
  record Original(String name, long bytes) {}

  /** What stands, with nothing left to do. */
  Change done() {
    return new Change(List.of(), List.of(), List.of(), List.of(), texts, placed);
  }

  Stream<String> touched() {
    return Stream.of(
            withdrawn.stream(),
            deleted.stream(),
            written.stream(),
            moves.stream().flatMap(move -> Stream.of(move.from(), move.to())))
        .flatMap(names -> names);
  }

  static String folderOf(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('/')));
  }

  static boolean isWithin(String name, String folder) {
    return (name + "/").startsWith(folder + "/");
  }
}
