package org.fbsbl.campaign.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.assertj.core.api.Assertions;
import org.fbsbl.campaign.fs.Moves;
import org.fbsbl.campaign.fs.RunLock;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.CopyingFileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills on a file system whose renames are copies. */
class ObjectStoreTest {
  private static final List<String> TABLES = List.of(Tables.ESTIMATES, Tables.REJECTS);

  @TempDir Path folder;

  private final CopyingFileSystem store = new CopyingFileSystem();

  private interface Work {
    void on(OutputFolder output) throws IOException;
  }

  @AfterEach
  void revive() {
    CopyingFileSystem.dieAfter(Integer.MAX_VALUE);
  }

  /** Its content is also its version. */
  private static Step step(int number, String content) {
    return new Step(1, number, List.of(), Map.of(), List.of(), 0, content, null);
  }

  private org.apache.hadoop.fs.Path draft(OutputFolder output, String content) throws IOException {
    org.apache.hadoop.fs.Path draft = output.newDraft();
    for (String file : List.of("estimates/1", "estimates/2", "rejects/1")) {
      Moves.write(store, new org.apache.hadoop.fs.Path(draft, file + content), content);
    }
    return draft;
  }

  /** As a run does, it goes on from the steps that are there. */
  private void publish(OutputFolder output, String content) throws IOException {
    for (int number = output.steps().size() + 1; number <= 2; number++) {
      output.publish(step(number, content), draft(output, content));
    }
  }

  private static RunRecord record(String status) {
    return new RunRecord(
        RunRecord.PRODUCT,
        1,
        status,
        0,
        0,
        0,
        0,
        "new",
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

  @Test
  void aKillAtEveryChangeOfPublishing() throws IOException {
    killEverywhere(output -> {}, output -> publish(output, "new"));
  }

  @Test
  void aKillAtEveryChangeOfRewriting() throws IOException {
    killEverywhere(
        output -> publish(output, "old"),
        output -> {
          assertThat(output.steps()).hasSize(2);
          output.republish(step(1, "new"), draft(output, "new"));
        });
  }

  @Test
  void aKillAtEveryChangeOfReplacing() throws IOException {
    killEverywhere(
        output -> publish(output, "old"),
        output -> {
          assertThat(output.steps()).hasSize(2);
          output.replacement().recover();
          publish(output.replacement(), "new");
          output.replacement().write(record(RunRecord.COMPLETE));
          output.adoptReplacement();
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {9, 22})
  void aKilledRunResumes(int changes) throws IOException {
    Cli.spark()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.copy.impl", CopyingFileSystem.class.getName());
    String[] settings = {"output=copy://" + folder.resolve("out"), "step_frames=40"};
    CopyingFileSystem.dieAfter(changes);
    assertThat(Cli.run(Path.of("jobs/doa.yaml"), settings).status()).isEqualTo(1);
    revive();
    Files.deleteIfExists(
        folder.resolve("out/" + RunLock.FILE)); // or the next run waits 30 s for it
    Cli.run(Path.of("jobs/doa.yaml"), settings).succeeded();
    assertThat(Cli.table(folder.resolve("out"), "estimates").select("id").collectAsList())
        .hasSize(80)
        .doesNotHaveDuplicates();
  }

  private void killEverywhere(Work before, Work work) throws IOException {
    store.initialize(store.getUri(), new Configuration());
    Work run =
        output -> {
          output.recover();
          work.on(output);
          output.clearWork();
        };
    List<List<String>> outcomes = new ArrayList<>();
    boolean killed = true;
    for (int changes = 0; killed; changes++) {
      Path root = folder.resolve("out" + changes);
      OutputFolder output =
          new OutputFolder(store, new org.apache.hadoop.fs.Path("copy://" + root));
      before.on(output);
      CopyingFileSystem.dieAfter(changes);
      Throwable death = Assertions.catchThrowable(() -> run.on(output));
      killed = CopyingFileSystem.isDead();
      assertThat(death == null).as("%s", death).isEqualTo(!killed);
      revive();
      assertSealedStepsAreWhole(root, output);
      if (killed) {
        run.on(output);
      }
      outcomes.add(files(root, ""));
    }
    assertThat(outcomes).hasSizeGreaterThan(20).containsOnly(outcomes.get(outcomes.size() - 1));
  }

  /** What a reader may rely on at any time. */
  private static void assertSealedStepsAreWhole(Path root, OutputFolder output) throws IOException {
    List<Step> steps = output.steps();
    assertThat(files(root, Step.FILE)).hasSameSizeAs(steps);
    for (Step step : steps) {
      assertThat(files(root, Step.folderName(step.number())))
          .hasSize(4)
          .allMatch(name -> name.endsWith(step.version()) || name.endsWith(Step.FILE));
    }
  }

  private static List<String> files(Path root, String part) throws IOException {
    try (Stream<Path> all = Files.exists(root) ? Files.walk(root) : Stream.empty()) {
      return all.filter(Files::isRegularFile)
          .map(file -> root.relativize(file).toString())
          .filter(name -> TABLES.stream().anyMatch(name::startsWith) && name.contains(part))
          .sorted()
          .toList();
    }
  }
}
