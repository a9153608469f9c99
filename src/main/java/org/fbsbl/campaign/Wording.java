package org.fbsbl.campaign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fbsbl.model.Model;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.spark.FaultColumns;

/**
 * How to tell of one kind of finding, in a model's terms.
 *
 * @param place what a row or column is called; empty for a finding about the whole frame
 * @param text follows "sensor 3 is" where there is a place; {@link #LEVEL} stands for its decibels
 */
record Wording(String kind, String place, String text, String advice) {
  static final String LEVEL = "# dB";

  /** In the order in which they are told. A noise model that the job asks for is no finding. */
  static List<Wording> all(Model model, NoiseModel asked) {
    List<Wording> all = new ArrayList<>();
    Arrays.stream(Finding.Kind.values()).forEach(kind -> all.add(of(kind, model)));
    String row = model.terms().row();
    if (asked == NoiseModel.AUTO) {
      all.add(
          new Wording(
              FaultColumns.word(NoiseModel.UNEQUAL),
              "",
              "the noise differs between the " + row + "s",
              "Each was weighted by its own noise; solver.noise: unequal does so in every frame."));
    }
    // Every room is diffuse, so that is no news of a wideband frame.
    if (asked == NoiseModel.AUTO
        && model.listening().map(RecordingNeeds::narrowband).orElse(true)) {
      all.add(
          new Wording(
              FaultColumns.word(NoiseModel.DIFFUSE),
              "",
              "the noise is diffuse (shared by neighbouring " + row + "s)",
              model.isSensorArray()
                  ? "It was whitened; solver.noise: diffuse does so in every frame."
                  : "It was whitened; solver.noise also takes a measured covariance."));
    }
    all.add(
        new Wording(
            Tally.MODEL_ERROR,
            "",
            "the signals differ from the model's by a median of # dB of their power",
            model.isSensorArray()
                ? "The angles may be off by more than their error bars. Check the positions, or"
                    + " measure the sensors' gains with fbsbl calibrate and set"
                    + " model.calibration."
                : "Check the model's keys against the instrument."));
    return all;
  }

  private static Wording of(Finding.Kind kind, Model model) {
    String word = FaultColumns.word(kind);
    String row = model.terms().row();
    String column = model.terms().column();
    String hardware =
        model.isSensorArray()
            ? "Check the cable and the receiver."
            : "Look for interference there.";
    return switch (kind) {
      case NOISY_ROW -> new Wording(word, row, "# dB noisier than the others", hardware);
      case DEAD_ROW ->
          new Wording(
              word,
              row,
              "dead",
              model.isSensorArray()
                  ? hardware
                  : "Leave what carries no signal out of the frames and the model.");
      case INVERTED_ROW ->
          new Wording(
              word,
              row,
              "inverted",
              model.isSensorArray()
                  ? "Swap the leads, or give a gain of −1 in model.calibration."
                  : "Check the sign.");
      case WRONG_ROW ->
          new Wording(
              word,
              row,
              "off by # dB above the noise",
              "Look for a wrong gain, a stuck value or a spur.");
      case GLITCHED_ROW, GLITCHED_COLUMN ->
          new Wording(
              word,
              kind.place() == Finding.Place.ROW ? row : column,
              "hit by glitches # dB above the noise",
              "Those samples were left out; look for impulses or lost data.");
      case NOISY_COLUMN ->
          new Wording(
              word,
              column,
              "# dB noisier than the others",
              "Look for interference, or a receiver that has not settled.");
      case DEAD_COLUMN -> new Wording(word, column, "dead", "Look for padding or lost data.");
      case WRONG_COLUMN ->
          new Wording(
              word,
              column,
              "out of step with the others",
              "It was left out; check its cable and its sign, or give its gain in"
                  + " model.array.calibration.");
      case OFFSET ->
          new Wording(
              word,
              "",
              "the " + row + "s have constant offsets # dB above the noise",
              "They were fitted and removed; check the receivers' DC correction.");
      case BASELINE ->
          new Wording(
              word,
              "",
              "all " + row + "s share a baseline # dB above the noise",
              "It was fitted and removed; check the instrument's zero.");
      case CLIPPING ->
          new Wording(word, "", "samples are clipped", "Lower the gain before the converter.");
      case OUTSIDER ->
          new Wording(
              word,
              "",
              "a source # dB above the noise lies outside model.range_deg, or another of the"
                  + " model's ranges",
              "It was fitted but is not listed; widen the range to see it.");
    };
  }
}
