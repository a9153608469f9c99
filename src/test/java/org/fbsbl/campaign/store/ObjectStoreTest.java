package org.fbsbl.campaign.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.assertj.core.api.Assertions;
import org.fbsbl.campaign.fs.LeaseLock;
import org.fbsbl.campaign.fs.Renames;
import org.fbsbl.campaign.fs.RunLock;
import org.fbsbl.testing.CopyingFileSystem;
import org.fbsbl.testing.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Kills and pauses at every operation, on a file system whose renames are copies. */
@Tag("slow")
class ObjectStoreTest {
  private static final List<String> FILES = List.of("estimates", "estimates", "rejects");

  private final CopyingFileSystem store = new CopyingFileSystem();
  @TempDir Path folder;

  /** What a run has to do, in a folder that is new or that holds two old steps. */
  enum Work {
    PUBLISHING,
    REWRITING,
    REPLACING
  }

  @BeforeEach
  void mount() throws IOException {
    store.initialize(store.getUri(), new Configuration());
  }

  @AfterEach
  void revive() {
    CopyingFileSystem.dieAfter(Integer.MAX_VALUE);
  }

  @ParameterizedTest
  @EnumSource
  void aKillAtEveryChange(Work work) throws IOException {
    List<String> undisturbed = undisturbed(work);
    int changes = 0;
    for (boolean killed = true; killed; changes++) {
      Path root = prepare(work);
      CopyingFileSystem.dieAfter(changes);
      Throwable death = Assertions.catchThrowable(() -> run(root, work, "new"));
      killed = CopyingFileSystem.isDead();
      assertThat(death == null).as("%s", death).isEqualTo(!killed);
      revive();
      assertThat(Inventory.damage(open(root), open(root).steps())).isEmpty();
      run(root, work, "new");
      assertThat(contents(root)).as("killed at change %d", changes).isEqualTo(undisturbed);
    }
    assertThat(changes).isGreaterThan(20);
  }

  @ParameterizedTest
  @EnumSource
  void aPauseBeforeEveryOperation(Work work) throws IOException {
    List<String> undisturbed = undisturbed(work);
    int operations = 0;
    for (boolean paused = true; paused; operations++) {
      Path root = prepare(work);
      CopyingFileSystem.interruptAfter(operations, false, () -> run(root, work, "new"));
      Throwable ousted = Assertions.catchThrowable(() -> run(root, work, "new"));
      paused = CopyingFileSystem.wasInterrupted();
      assertThat(ousted)
          .satisfiesAnyOf(
              one -> assertThat(one).isNull(),
              one -> assertThat(one).hasMessageContaining("another run"));
      assertThat(contents(root)).as("paused at operation %d", operations).isEqualTo(undisturbed);
    }
    assertThat(operations).isGreaterThan(100);
  }

  private List<String> undisturbed(Work work) throws IOException {
    Path root = prepare(work);
    run(root, work, "new");
    assertThat(contents(root)).hasSize(13).anyMatch(file -> file.endsWith("new"));
    return contents(root);
  }

  private Path prepare(Work work) throws IOException {
    Path root = folder.resolve("out");
    Path old = folder.resolve("old");
    FileUtils.deleteDirectory(root.toFile());
    if (work != Work.PUBLISHING) {
      if (!Files.exists(old)) {
        run(old, Work.PUBLISHING, "old");
      }
      FileUtils.copyDirectory(old.toFile(), root.toFile());
    }
    return root;
  }

  private OutputFolder open(Path root) {
    return new OutputFolder(store, new org.apache.hadoop.fs.Path("copy://" + root));
  }

  /** The calls of a campaign's run. A step's content is also its version. */
  private void run(Path root, Work work, String content) throws IOException {
    OutputFolder output = open(root);
    Files.deleteIfExists(root.resolve(RunLock.FILE)); // as if its lease had run out
    try (RunLock lock = new LeaseLock(store, output.path(RunLock.FILE), Duration.ofDays(1));
        Closeable unused = output.takeOver(lock)) {
      try {
        OutputFolder target = work == Work.REPLACING ? output.replacement() : output;
        target.write(record(RunRecord.INCOMPLETE, content));
        if (work == Work.REWRITING) {
          publishStep(target, 1, content);
        }
        for (int number = target.steps().size() + 1; number <= 2; number++) {
          publishStep(target, number, content);
        }
        org.apache.hadoop.fs.Path summary = target.newDraft();
        draft(summary, content);
        org.apache.hadoop.fs.Path tracks = target.newDraft();
        for (String table : TrackSeal.TABLES) {
          draft(new org.apache.hadoop.fs.Path(tracks, table), content);
        }
        target.publishTracks(tracks, content);
        target.publish(Tables.SUMMARY, summary);
        target.write(record(RunRecord.COMPLETE, content));
        if (work == Work.REPLACING) {
          output.adoptReplacement(record(RunRecord.COMPLETE, content));
        }
        output.write(OutputFolder.REPORT, content);
      } finally {
        output.confirm();
      }
    }
  }

  private void publishStep(OutputFolder output, int number, String content) throws IOException {
    org.apache.hadoop.fs.Path draft = output.newDraft();
    for (String table : FILES) {
      draft(new org.apache.hadoop.fs.Path(draft, table), content);
    }
    output.publish(
        new Step(1, number, List.of(), Map.of(), List.of(), 0, content, null, null), draft);
  }

  private void draft(org.apache.hadoop.fs.Path table, String content) throws IOException {
    Renames.write(
        store,
        new org.apache.hadoop.fs.Path(table, "part-" + UUID.randomUUID() + ".parquet"),
        content);
  }

  private static RunRecord record(String status, String version) {
    return new RunRecord(
        RunRecord.PRODUCT,
        1,
        status,
        0,
        0,
        0,
        0,
        version,
        Map.of(),
        "",
        "",
        "",
        0,
        List.of(),
        List.of(),
        JsonNodeFactory.instance.objectNode(),
        Map.of());
  }

  /** What any reader sees, without the names that differ from run to run. */
  private List<String> contents(Path root) throws IOException {
    assertThat(Inventory.damage(open(root), open(root).steps())).isEmpty();
    assertThat(TrackSeal.in(open(root))).isPresent();
    List<String> contents = new ArrayList<>();
    try (Stream<Path> all = Files.walk(root)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        String name = root.relativize(file).toString();
        String text = Files.readString(file);
        if (name.endsWith(Step.FILE)) {
          assertThat(Json.read(file).get("files").fieldNames())
              .toIterable()
              .allMatch(
                  part ->
                      Files.exists(
                          root.resolve(
                              part.replace("/", "/" + file.getParent().getFileName() + "/"))));
        }
        if (!name.startsWith("_")) {
          contents.add((name + " " + text).replaceAll("part-[-0-9a-f]+", "part"));
        }
      }
    }
    return contents.stream().sorted().toList();
  }
}
