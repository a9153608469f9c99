package org.fbsbl.campaign.store;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fbsbl.campaign.fs.Folders;
import org.fbsbl.campaign.fs.JsonFiles;

/**
 * The record of a folder's tracks, which lies among them.
 *
 * @param recipe all that decides a sequence's tracks, beside its frames
 * @param files the size of each file of the tracks and their ledger, as table/name
 */
public record TrackSeal(int formatVersion, String recipe, Map<String, Long> files) {
  static final String FILE = Tables.TRACKS + "/_tracks.json";
  static final List<String> TABLES = List.of(Tables.TRACKS, Tables.SEQUENCES);

  /** Empty unless every file that it lists is whole. */
  public static Optional<TrackSeal> in(OutputFolder folder) throws IOException {
    Map<String, Long> found = Inventory.of(folder.fileSystem(), TABLES, folder::path);
    try {
      return folder
          .json(FILE)
          .map(json -> JsonFiles.JSON.convertValue(json, TrackSeal.class))
          .filter(seal -> found.equals(seal.files));
    } catch (IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  /** Whether the name is taken by something that no run has written. */
  public static boolean isInTheWay(OutputFolder folder) throws IOException {
    return !Folders.files(folder.fileSystem(), folder.path(Tables.TRACKS)).isEmpty()
        && !folder.has(FILE)
        && !folder.hasTable(Tables.SEQUENCES)
        && folder.record().filter(record -> record.settings().has(Tables.TRACKS)).isEmpty();
  }
}
