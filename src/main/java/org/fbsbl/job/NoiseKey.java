package org.fbsbl.job;

import java.util.List;
import java.util.Locale;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Model;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.NoiseModel;

/** The key {@code solver.noise}: a word for a noise model, or a file with a covariance. */
record NoiseKey(Section section, DataFiles files) {
  private static final String KEY = "noise";
  private static final List<String> WORDS = List.of("auto", "white", "unequal", "diffuse");

  Fbsbl applyTo(Fbsbl solver, Model model) {
    return section
        .peek(KEY)
        .filter(value -> WORDS.stream().noneMatch(value::is))
        .map(file -> withCovariance(solver, model, file))
        .orElseGet(() -> withWord(solver, model));
  }

  private Fbsbl withWord(Fbsbl solver, Model model) {
    String usual = solver.noiseModel().name().toLowerCase(Locale.ROOT);
    String word = section.get(KEY, value -> value.oneOf(WORDS), usual);
    NoiseModel noise = NoiseModel.valueOf(word.toUpperCase(Locale.ROOT));
    if (noise != NoiseModel.WHITE && solver.algorithm() != Algorithm.ADAPTIVE) {
      throw section
          .require(KEY)
          .error(
              word
                  + " needs the adaptive schedule of fbsbl; the others take white, or a file with a"
                  + " covariance");
    }
    if (noise == NoiseModel.DIFFUSE && !model.isSensorArray()) {
      throw section
          .require(KEY)
          .error("diffuse needs the sensors' positions, which only a doa model has");
    }
    return solver.withNoise(noise);
  }

  private Fbsbl withCovariance(Fbsbl solver, Model model, Value file) {
    // Without this, a misspelt word would be reported as a missing file.
    if (file.isNumber() || !file.text().contains(".")) {
      throw file.expected(String.join(", ", WORDS) + ", or a file with a covariance");
    }
    section.note(KEY, file.text());
    Matrix covariance = files.matrix(file);
    int rows = model.rows().orElse(covariance.rows());
    if (covariance.rows() != rows || covariance.columns() != rows) {
      throw file.error(
          String.format(
              Locale.ROOT,
              "%s is %d × %d, expected %d × %d for the model's rows",
              file.text(),
              covariance.rows(),
              covariance.columns(),
              rows,
              rows));
    }
    return section.checked(KEY, () -> solver.withNoiseCovariance(covariance));
  }
}
