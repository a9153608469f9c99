package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fbsbl.model.DoaModel;
import org.fbsbl.model.Model;
import org.fbsbl.model.SensorArray;
import org.fbsbl.score.Ospa;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.spark.Names;

/**
 * Notices a wrong phase sign: the mirrored angles fit the truth far better than the estimates do.
 */
final class MirrorCheck {
  private static final int SAMPLE = 1000;

  private MirrorCheck() {}

  static Optional<String> warning(Model model, Dataset<Row> estimates) {
    if (!(model instanceof DoaModel doa)
        || Names.find(estimates.schema(), "true_doa_deg").isEmpty()) {
      return Optional.empty();
    }
    SensorArray array = doa.array();
    double direct = 0;
    double mirrored = 0;
    List<Row> sample =
        estimates
            .where(col("ospa_deg").isNotNull())
            .select(col("doa_deg"), col("true_doa_deg").cast("array<double>"))
            .takeAsList(SAMPLE);
    for (Row row : sample) {
      double[] expected =
          Arrays.stream(FrameRows.doubles(row, 1)).filter(Double::isFinite).toArray();
      // Only the strongest count, so that extra sources do not hide the difference.
      double[] found = Arrays.stream(FrameRows.doubles(row, 0)).limit(expected.length).toArray();
      direct += Ospa.degrees(found, expected, array.planar()) / sample.size();
      mirrored +=
          Ospa.degrees(
                  Arrays.stream(found).map(array::mirrored).toArray(), expected, array.planar())
              / sample.size();
    }
    if (direct - mirrored < 1 || mirrored > 0.6 * direct) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "mirrored angles fit the truth far better (OSPA %.2f° against %.2f°). model.phase_sign"
                + " is probably the wrong way round.",
            mirrored,
            direct));
  }
}
