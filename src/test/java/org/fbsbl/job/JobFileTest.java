package org.fbsbl.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Yaml;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobFileTest {
  private static final String DOA =
      "model: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1}\n"
          + "solver: {schedule: paper}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          modle.type=doa                 | Did you mean model?
          model.senors=3                 | Did you mean sensors?
          solver.prior.d=1               | unknown key solver.prior.d
          solver.chi.x=1                 | unknown key solver.chi.x
          model.sensors=2.5              | model.sensors: expected a whole number
          model.sensors=1                | two or more places
          model.spacing_wavelengths=0,5  | but got '0,5'
          model.phase_sign=null          | mirrors every angle
          model.range_deg=[10, -10]      | two rising numbers
          model.range_deg=[0, 180]       | within ±90°
          model.grid_points=1e7          | the limit is 1,048,576
          model.frequency_hz=1e9         | model.frequency_hz would be ignored
          model.calibration=none.npy     | none.npy does not exist
          model.snapshot_correlation=1   | model.snapshot_correlation: an AR(1) coefficient must be below 1
          solver.chi=1.5                 | solver.chi: χ must be
          solver.prior={a: -1}           | solver.prior: a prior needs
          solver.noise_variance=0        | above 0
          solver                         | expected key=value
          """)
  void aMistakeIsNamed(String override, String message) {
    assertThatThrownBy(() -> Recipes.of(DOA, override))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aJobThatIsContinuedTwiceKeepsTheDefaultsOfItsFolder() {
    Job job = Wavs.job("input: none.wav\nmodel: {type: doa, positions_m: [0, 1, 2]}");
    ObjectNode released = job.settings().values().deepCopy();
    released.withObject("/recording").putNull("fft");
    JobSettings earlier = new JobSettings(released, Map.of());

    Origin origin = job.continuing(earlier).continuing(earlier).origin();

    assertThat(((Origin.Recordings) origin).framing().speechOnly()).isTrue();
  }

  @Test
  void aThresholdIsRefusedUnderAPriorThatCannotPrune() {
    assertThatThrownBy(
            () -> Recipes.of(DOA, "solver={algorithm: va-bsbl, prior: {a: 1}, prune_below: 0.1}"))
        .hasMessageContaining("solver.prune_below would be ignored");
  }

  @Test
  void aKeyGivenTwiceIsRefused() {
    assertThatThrownBy(() -> Recipes.of(DOA + "\nsolver: {}")).hasMessageContaining("given twice");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void marksLineEndsAndLetterCaseDoNotMatterAndDefaultsAreRecorded(
      String charset, @TempDir Path folder) throws IOException {
    String text =
        "\uFEFFinput: 007\r\noutput: out\r\n"
            + DOA.replace("doa", "DoA").replace("paper", "Paper").replace("\n", "\r\n");
    Path file = Files.writeString(folder.resolve("job.yaml"), text, Charset.forName(charset));
    Storage storage = new Storage(new Configuration());
    Section root =
        Yaml.read(
            storage,
            Storage.resolve(Storage.workingFolder(), file.toString()),
            List.of("solver.prior.c=2", "output=here"));

    Job job = Job.read(root, new DataFiles(storage, table -> Map.of()));

    assertThat(Storage.local(job.input())).isEqualTo(folder.resolve("007"));
    assertThat(Storage.local(job.output())).isEqualTo(Path.of("here").toAbsolutePath());
    assertThat(job.settings().values().at("/solver/prior").toString())
        .isEqualTo("{\"a\":0.0,\"b\":0.0,\"c\":2.0}");
    assertThat(job.settings().values().at("/solver/tolerance").asDouble()).isEqualTo(1e-4);
  }

  @Test
  void theLimitOnADictionaryHoldsForTheGridThatIsBuilt() {
    // 2 × 4,100 points are rounded up to 16,384 for the FFT. The smaller grid would fit the heap.
    assertThatThrownBy(
            () ->
                Recipes.of(
                    "model: {type: channel, frequencies_hz: {start: 0, step: 1, count: 4100}}"))
        .hasMessageContaining("4100 × 16384 needs a heap");
  }
}
