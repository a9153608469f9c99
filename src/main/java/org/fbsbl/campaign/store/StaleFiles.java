package org.fbsbl.campaign.store;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.fbsbl.campaign.fs.Edit;
import org.fbsbl.campaign.fs.Folders;
import org.fbsbl.campaign.fs.Journal;
import org.fbsbl.campaign.fs.JsonFiles;

/** Finishes what a killed run of 1.0.0 or 1.1.0 left half done in a folder. */
record StaleFiles(OutputFolder folder, Journal journal) {
  /** One move on an object store, with the keys from and to. Without to, it is a deletion. */
  private static final String OPEN_MOVE = "_journal.json";

  /** Steps that wait to take the place of those with their numbers. */
  private static final String REWRITTEN = "_rewritten";

  void finish() throws IOException {
    finishMove();
    for (Path draft : folder.stepFolders(REWRITTEN)) {
      folder.moveIn(journal.edit(), draft, "/" + draft.getName()).commit();
    }
    journal.edit().remove(folder.path(REWRITTEN)).commit();
  }

  private void finishMove() throws IOException {
    Edit edit = journal.edit().erase(folder.path(OPEN_MOVE));
    Optional<JsonNode> entry =
        folder.has(OPEN_MOVE)
            ? JsonFiles.readIfWhole(folder.fileSystem(), folder.path(OPEN_MOVE))
            : Optional.empty();
    if (entry.isPresent()) {
      Path from = Folders.below(folder.root(), entry.get().path("from").asText());
      JsonNode to = entry.get().path("to");
      if (to.isTextual()) {
        edit.move(from, Folders.below(folder.root(), to.asText()));
      } else {
        edit.remove(from);
      }
    }
    edit.commit();
  }
}
