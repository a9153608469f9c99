package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.campaign.store.Symptom;
import org.fbsbl.model.Model;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Recipes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  private static final Model DOA = Recipes.of(Campaigns.MODEL).model();
  private static final Model CHANNEL =
      Recipes.of("model: {type: channel, frequencies_hz: {start: 0, step: 1, count: 64}}").model();

  @ParameterizedTest
  @CsvSource({
    "1, 1, 0",
    "4, 1, 0",
    "10, 2, 0",
    "300, 9, 0",
    "5000000000, 75000000, 0",
    "4, 3, 1",
    "10, 3, 1",
    "1000, 50, 1"
  })
  void onlyWhatBeatsChanceIsTold(long frames, long clipped, int told) {
    assertThat(told(DOA, frames, tallies("clipping", clipped, IntStream.empty(), 0))).hasSize(told);
  }

  @Test
  void aSensorIsNamedWithItsLevelAndShare() {
    List<Tally> tallies = tallies("noisy_row", 99, IntStream.of(3), 98);
    tallies.add(Tally.labelled("noisy_row:5", 1, 8));

    assertThat(told(DOA, 100, tallies))
        .singleElement()
        .asString()
        .startsWith("sensor 3 is 20 dB noisier than the others in 98% of the frames.");
  }

  @Test
  void rowsComeInABoundedNumberOfRuns() {
    assertThat(told(CHANNEL, 4, tallies("dead_row", 4, IntStream.of(63, 0, 1, 2, 32, 62), 4)))
        .singleElement()
        .asString()
        .startsWith("subcarriers 0–2, 32, 62–63 are dead in 100%");
    assertThat(told(CHANNEL, 4, tallies("dead_row", 4, IntStream.range(0, 30).map(i -> 2 * i), 4)))
        .singleElement()
        .asString()
        .startsWith("subcarriers 0, 2, 4, 6, 8, 10 and 24 more are dead");
  }

  @Test
  void wanderingGlitchesAreToldOnceAndBlameNoSensor() {
    List<Tally> tallies = tallies("glitched_row", 800, IntStream.range(0, 8), 100);
    tallies.addAll(tallies("glitched_column", 800, IntStream.range(0, 10), 80));

    assertThat(told(DOA, 1000, tallies))
        .singleElement()
        .asString()
        .startsWith("one sensor or another is hit by glitches 20 dB above the noise in 80%");
  }

  @Test
  void aSensorWithAFewOfManyGlitchesIsNotBlamed() {
    assertThat(told(DOA, 10, tallies("glitched_row", 10, IntStream.of(1), 3)))
        .singleElement()
        .asString()
        .contains("one sensor or another", "100%");
  }

  @Test
  void modelErrorNamesCalibrateAndANoiseThatWasAskedForIsNoNews() {
    Verdict verdict =
        new Verdict(
            List.of(
                Tally.labelled(Tally.EXAMINED, 9, Double.NaN),
                Tally.labelled("unequal", 9, Double.NaN),
                Tally.labelled(Tally.MODEL_ERROR, 9, -15.2)));

    assertThat(verdict.symptoms(DOA, NoiseModel.AUTO))
        .extracting(Symptom::kind)
        .containsExactly("unequal", "model_error");
    assertThat(verdict.symptoms(DOA, NoiseModel.UNEQUAL))
        .singleElement()
        .extracting(Symptom::warning)
        .asString()
        .contains("-15 dB", "calibrate");
  }

  private static List<Tally> tallies(String kind, long frames, IntStream places, long each) {
    List<Tally> tallies = new ArrayList<>(List.of(Tally.labelled(kind, frames, 20)));
    places.forEach(place -> tallies.add(Tally.labelled(kind + ":" + place, each, 20)));
    return tallies;
  }

  private static List<String> told(Model model, long frames, List<Tally> tallies) {
    tallies.add(Tally.labelled(Tally.EXAMINED, frames, Double.NaN));
    return new Verdict(tallies)
        .symptoms(model, NoiseModel.AUTO).stream().map(Symptom::warning).toList();
  }
}
