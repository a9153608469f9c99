package org.fbsbl.model;

import java.util.List;
import java.util.Locale;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;

/** Directions of arrival at a sensor array. */
public record DoaModel(SensorArray array, Sampling sampling, Dictionary dictionary)
    implements Model {
  public static DoaModel of(
      SensorArray array,
      double fromDeg,
      double toDeg,
      Sampling.Request grid,
      Correlations correlations) {
    boolean fits = array.planar() ? toDeg - fromDeg <= 360 : fromDeg >= -90 && toDeg <= 90;
    if (!(fromDeg < toDeg && fits)) {
      throw new IllegalArgumentException(
          "the range of angles must rise, and "
              + (array.planar() ? "span at most 360°" : "lie within ±90° on a line"));
    }
    Sampling sampling =
        Sampling.of(
            array.manifold(),
            array.manifold(),
            array.position(fromDeg),
            array.position(toDeg),
            grid,
            array.planar() ? 180 : 64,
            1);
    return new DoaModel(array, sampling, correlations.applyTo(sampling.dictionary()));
  }

  @Override
  public Dictionary dictionaryFor(Frame frame) {
    return dictionary;
  }

  @Override
  public Recovery.Directions interpret(Estimate estimate) {
    Taps taps = Taps.of(sampling, estimate);
    double[] angles = new double[taps.positions().length];
    double[] deviations = new double[angles.length];
    for (int i = 0; i < angles.length; i++) {
      angles[i] = array.angleDeg(taps.positions()[i]);
      deviations[i] = array.deviationDeg(taps.positions()[i], taps.deviations()[i]);
    }
    return new Recovery.Directions(taps, angles, deviations, array.planar());
  }

  @Override
  public List<String> warnings() {
    // On a line, likeness depends on the offset alone, so one reference sees every alias.
    return sampling.aliases(array.planar() ? 180 : 1).stream()
        .map(
            pair ->
                String.format(
                    Locale.ROOT,
                    "the array aliases: it cannot tell %.1f° from %.1f°. Narrow model.range_deg to"
                        + " where the sources are.",
                    array.angleDeg(pair[0]),
                    array.angleDeg(pair[1])))
        .toList();
  }
}
