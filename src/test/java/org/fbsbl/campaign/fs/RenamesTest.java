package org.fbsbl.campaign.fs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RenamesTest {
  /** A file system that is not known to rename atomically. */
  private static final class Store extends RawLocalFileSystem {
    private boolean losesDrafts;

    @Override
    public URI getUri() {
      return URI.create("store:///");
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
      return !(losesDrafts && from.getName().endsWith(".draft")) && super.rename(from, to);
    }
  }

  @TempDir private java.nio.file.Path folder;
  private final Store store = new Store();
  private Path file;

  @BeforeEach
  void writeTheOldFile() throws IOException {
    store.initialize(store.getUri(), new Configuration());
    file = new Path("store", null, folder + "/a.csv");
    Renames.write(store, file, "old");
  }

  @Test
  void aWholeFileReplacesTheOld() throws IOException {
    Renames.write(store, file, out -> out.write('n'));

    assertOnlyFileHolds("n");
  }

  @Test
  void contentThatBreaksOffLeavesTheOldFile() {
    Renames.Content broken =
        out -> {
          out.write('n');
          throw new IllegalStateException("a task failed");
        };

    assertThatThrownBy(() -> Renames.write(store, file, broken)).hasMessage("a task failed");
    assertOnlyFileHolds("old");
  }

  @Test
  void aFailedRenameBringsTheOldFileBack() {
    store.losesDrafts = true;

    assertThatThrownBy(() -> Renames.write(store, file, out -> out.write('n')))
        .hasMessageContaining("cannot write");
    assertOnlyFileHolds("old");
  }

  private void assertOnlyFileHolds(String text) {
    assertThat(folder.toFile().list()).containsExactly("a.csv");
    assertThat(folder.resolve("a.csv")).hasContent(text);
  }
}
