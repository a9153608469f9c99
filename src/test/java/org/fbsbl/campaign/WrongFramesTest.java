package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.Scene;
import org.fbsbl.model.channel.Multipath;
import org.fbsbl.model.doa.Directions;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The check of a description, on frames of one band. */
class WrongFramesTest {
  private static final String WAVE =
      "type: doa, phase_sign: 1, frequency_hz: 299792458, positions_m: ";
  private static final String LINE =
      "type: doa, phase_sign: 1, sensors: 8, spacing_wavelengths: 0.5";
  private static final String RING = WAVE + Arrays.deepToString(Wavs.ring(7, 0.5));

  static Stream<Arguments> mishaps() {
    UnaryOperator<Matrix> same = y -> y;
    return Stream.of(
        arguments(LINE, LINE, rows(0, 5, 2, 3, 4, 1, 6, 7), "channel_order"),
        arguments(LINE, LINE, rows(1, 0, 3, 2, 5, 4, 7, 6), "channel_order"),
        arguments(RING, RING, rows(1, 2, 0, 3, 4, 5, 6), "channel_order"),
        arguments(RING, WAVE + Arrays.deepToString(Wavs.ring(7, 1)), same, "geometry_scale"),
        arguments(RING, WAVE + Arrays.deepToString(Wavs.ring(7, 50)), same, "geometry_scale"),
        arguments(RING, RING.replace("299792458", "299.792458"), same, "geometry_scale"),
        arguments(RING, RING + ", speed_m_s: 2e8", same, "geometry_scale"),
        arguments(LINE, LINE.replace("0.5", "0.25"), same, "geometry_scale"),
        arguments(RING, RING + ", speed_range_m_s: [4.5e8, 9e8]", same, "geometry_scale"),
        arguments(
            RING,
            RING,
            (UnaryOperator<Matrix>) WrongFramesTest::withIqOfSensor2Swapped,
            "conjugate"));
  }

  @ParameterizedTest
  @MethodSource("mishaps")
  void theAdviceGivesTheRightAngles(
      String truth, String written, UnaryOperator<Matrix> mishap, String kind) {
    Scene scene =
        Scenes.of("{" + truth + ", angles_deg: [0], jitter_deg: 60, snapshots: 50, snr_db: 25}", 1);
    List<Frame> frames =
        IntStream.range(0, 12)
            .mapToObj(i -> scene.draw(1, i))
            .map(
                draw ->
                    draw.frame()
                        .with(mishap.apply(draw.frame().y().withRows(draw.signal().rows()))))
            .toList();
    Mistake.Found found = look("model: {" + written + "}", frames).orElseThrow();
    String cured = "model: {" + written + "}\n" + found.advice();

    assertThat(found.kind()).isEqualTo(kind);
    assertThat(look(cured, frames)).isEmpty();
    assertThat(frames)
        .allSatisfy(
            frame ->
                assertThat(Recipes.solve(Recipes.of(cured), frame, Directions.class).anglesDeg())
                    .containsExactly(frame.truth().anglesDeg(), within(1.0)));
  }

  @Test
  void aChannelWithIAndQExchangedIsTold() {
    String model =
        "type: channel, frequencies_hz: {start: 0, step: 312500, count: 56}, delay_range_s: [0,"
            + " 1e-6]";
    Scene scene = Scenes.of("{" + model + ", clusters: 3, snr_db: 25}", 1);
    List<Frame> sound = IntStream.range(0, 4).mapToObj(i -> scene.draw(1, i).frame()).toList();
    List<Frame> swapped =
        sound.stream()
            .map(frame -> frame.with(Matrix.ofRowMajor(56, frame.y().im(), frame.y().re())))
            .toList();
    Recipe cured =
        Recipes.of(
            "model: {"
                + model
                + "}\n"
                + look("model: {" + model + "}", swapped).orElseThrow().advice());

    assertThat(look("model: {" + model + "}", sound)).isEmpty();
    assertThat(Recipes.solve(cured, swapped.get(0), Multipath.class).nmse(sound.get(0).truth()))
        .isLessThan(1e-3);
  }

  @Test
  void covariancesAreToldAtAnArrayThatIsTooLargeToCheck() {
    Matrix covariance = Matrices.gaussian(new Random(1), 3, 800, true).gram();

    assertThat(
            look(
                "model: {" + LINE.replace("8", "800") + "}",
                List.of(Frame.of(covariance, Frame.Truth.NONE))))
        .map(Mistake.Found::kind)
        .contains("covariance");
  }

  @Test
  void advisedPositionsKeepTheirDigitsFarFromTheOrigin() {
    double[][] far =
        Arrays.stream(Wavs.ring(7, 0.5))
            .map(at -> new double[] {at[0] + 512_345, at[1] + 4_123_456})
            .toArray(double[][]::new);

    theAdviceGivesTheRightAngles(
        RING, WAVE + Arrays.deepToString(far), rows(1, 2, 0, 3, 4, 5, 6), "channel_order");
  }

  @Test
  void anOversampledStreamIsNotTransposed() {
    Scene scene =
        Scenes.of("{" + LINE + ", angles_deg: [-24, 35], snapshots: 1048, snr_db: 45}", 1);
    List<Frame> frames =
        IntStream.range(0, 4)
            .mapToObj(
                i ->
                    Frame.of(
                        Matrices.lowPassed(scene.draw(1, i).frame().y().withRows(8)),
                        Frame.Truth.NONE))
            .toList();

    assertThat(look("model: {" + LINE + "}", frames)).isEmpty();
  }

  @Test
  void anotherArrayIsAPoorFit() {
    Scene scene =
        Scenes.of(
            "{"
                + WAVE
                + "[[0, 0], [0.9, 0.1], [-0.7, 0.8], [0.2, -1], [-1, -0.4], [0.6, 0.9], [0.3,"
                + " 0.2]], angles_deg: [0], jitter_deg: 180, snapshots: 50, snr_db: 25}",
            1);

    assertThat(
            look(
                "model: {" + RING + "}",
                IntStream.range(0, 12).mapToObj(i -> scene.draw(1, i).frame()).toList()))
        .map(Mistake.Found::kind)
        .contains("poor_fit");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "dead_rows: [1]",
        "inverted_rows: [2]",
        "noisy_rows: [0]",
        "phase_error_deg: 10, gain_error_db: 1",
        "offset_db: 0",
        "diffuse_db: 10"
      })
  @Tag("slow")
  void aRightDescriptionIsLeftAlone(String fault) {
    Random random = new Random(fault.length());
    for (int campaign = 0; campaign < (fault.isEmpty() ? 200 : 30); campaign++) {
      int sensors = 4 + random.nextInt(9);
      String array =
          switch (campaign % 3) {
            case 0 -> LINE.replace("8", "" + sensors);
            case 1 -> WAVE + Arrays.deepToString(Wavs.ring(sensors, 0.07 * sensors));
            default ->
                WAVE
                    + Arrays.deepToString(
                        Stream.generate(() -> random.doubles(2, -0.8, 0.8).toArray())
                            .limit(sensors)
                            .toArray(double[][]::new));
          };
      String keys =
          "angles_deg: "
              + Arrays.toString(random.doubles(1 + random.nextInt(3), -55, 55).toArray())
              + ", jitter_deg: "
              + 30 * random.nextInt(2)
              + ", coherent: "
              + (random.nextInt(4) == 0)
              + ", snapshots: "
              + (1 << random.nextInt(9))
              + ", snr_db: "
              + random.nextInt(45)
              + ", faults: {"
              + fault
              + "}";
      Scene scene = Scenes.of("{" + array + ", " + keys + "}", campaign);

      assertThat(
              look(
                      "model: {" + array + "}",
                      IntStream.range(0, 12).mapToObj(i -> scene.draw(1, i).frame()).toList())
                  .filter(found -> fault.isEmpty() || !found.kind().equals("poor_fit")))
          .as(array + keys)
          .isEmpty();
    }
  }

  private static Optional<Mistake.Found> look(String job, List<Frame> frames) {
    Section file = Yaml.parse(job, "job.yaml", Storage.workingFolder(), List.of());
    Recipe recipe =
        Recipe.read(file, new DataFiles(new Storage(new Configuration()), table -> Map.of()));
    return FirstLook.inFrames(
        recipe,
        file.resolved(),
        frames.stream().<Supplier<Frame>>map(frame -> () -> recipe.corrected(frame)).toList());
  }

  private static UnaryOperator<Matrix> rows(int... order) {
    return y -> Entries.at(y, order, IntStream.range(0, y.columns()).toArray());
  }

  private static Matrix withIqOfSensor2Swapped(Matrix y) {
    IntStream.range(0, y.columns()).forEach(j -> y.set(2, j, y.im(2, j), y.re(2, j)));
    return y;
  }
}
