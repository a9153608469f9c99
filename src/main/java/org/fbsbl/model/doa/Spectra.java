package org.fbsbl.model.doa;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Coordinates;
import org.fbsbl.solver.Component;
import org.fbsbl.solver.Estimate;

/**
 * The sources of one wideband frame, strongest first.
 *
 * @param amplitudes for each, bands × snapshots
 */
public record Spectra(
    Bearings bearings,
    List<Matrix> amplitudes,
    List<double[]> bandPowers,
    double[] unbiasedPowersDb,
    double[] logEvidences,
    int[] support)
    implements Bearings.Holder {
  /** A band in which a source is silent lies this far below its strongest. */
  private static final double DEPTH = 1e-12;

  static Spectra of(Coordinates coordinates, Estimate estimate) {
    List<Component> sources =
        estimate.components().stream()
            .sorted(
                Comparator.comparingDouble(
                    (Component source) -> -StatUtils.sum(bandPowers(source))))
            .toList();
    return new Spectra(
        new Bearings(
            coordinates, sources.stream().map(source -> source.location().orElseThrow()).toList()),
        sources.stream().map(Component::weights).toList(),
        sources.stream().map(Spectra::bandPowers).toList(),
        sources.stream().mapToDouble(source -> -10 * Math.log10(source.gamma())).toArray(),
        sources.stream().mapToDouble(source -> source.logEvidence().orElseThrow()).toArray(),
        Arrays.stream(estimate.support()).distinct().toArray());
  }

  @Override
  public Matrix weights() {
    throw new IllegalArgumentException(
        "a wideband frame has no weights on a grid, so remove true_x_re");
  }

  private static double[] bandPowers(Component source) {
    double[] powers = source.weights().rowEnergies();
    Arrays.setAll(
        powers, band -> powers[band] / source.weights().columns() + source.meanVariance(band));
    return powers;
  }

  double[] powersDb() {
    return bandPowers.stream()
        .mapToDouble(powers -> 10 * Math.log10(StatUtils.mean(powers)))
        .toArray();
  }

  /** Sources × bands. */
  double[] bandPowersDb() {
    return bandPowers.stream()
        .flatMapToDouble(
            powers -> {
              double floor = DEPTH * StatUtils.max(powers);
              return Arrays.stream(powers).map(power -> 10 * Math.log10(Math.max(floor, power)));
            })
        .toArray();
  }

  /** A list for each source, one after the other. */
  double[] each(Function<Matrix, double[]> part) {
    return amplitudes.stream().map(part).flatMapToDouble(Arrays::stream).toArray();
  }
}
