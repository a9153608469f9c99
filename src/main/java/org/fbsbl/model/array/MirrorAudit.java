package org.fbsbl.model.array;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.fbsbl.model.Audit;
import org.fbsbl.track.Ospa;

/**
 * Notices a wrong phase sign: the mirrored angles fit the truth far better than the estimates do.
 */
public record MirrorAudit(Sky sky) implements Audit {
  /** None for a measured response, which has no sign. */
  public static List<Audit> of(SensorArray array) {
    return array.sensors() instanceof Geometry ? List.of(new MirrorAudit(array.sky())) : List.of();
  }

  @Override
  public List<String> columns() {
    return List.of("doa_deg", "true_doa_deg");
  }

  @Override
  public Optional<String> warning(List<double[][]> rows) {
    double direct = 0;
    double mirrored = 0;
    for (double[][] row : rows) {
      double[] expected = Arrays.stream(row[1]).filter(Double::isFinite).toArray();
      // Only the strongest count, so that extra sources do not hide the difference.
      double[] found = Arrays.stream(row[0]).limit(expected.length).toArray();
      direct += Ospa.degrees(found, expected, sky != Sky.LINE) / rows.size();
      mirrored +=
          Ospa.degrees(Arrays.stream(found).map(sky::mirrored).toArray(), expected, sky != Sky.LINE)
              / rows.size();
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
