package org.fbsbl.solver.wideband;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.fault.BadSensor;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.Wideband;
import org.fbsbl.solver.noise.Diagnosis;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/**
 * The sources of a wideband frame, by either method.
 *
 * @param amplitudes for each band, sources × its snapshots
 * @param shrunkAway for each source, the power that its amplitudes have lost to the prior, summed
 *     over the bands
 * @param noises for each band, the variance of one sample
 */
record WidebandEstimate(
    List<Location> locations,
    double[] logEvidences,
    List<Band> bands,
    List<Matrix> amplitudes,
    double[] shrunkAway,
    double[] noises,
    RowNoise rows,
    NoiseModel noiseModel,
    OptionalDouble modelError) {
  /** So many standard deviations outside the wanted range, a source is still listed at its edge. */
  private static final double AT_THE_EDGE = 2.5;

  /**
   * The strongest sources in the wanted range, up to so many. Their weights are bands × snapshots.
   */
  Readout readout(
      Wideband array, int snapshots, SearchOptions options, Collection<Finding> glitches) {
    List<Readout.Block> blocks = new ArrayList<>();
    List<Finding> findings = new ArrayList<>(glitches);
    double noise = StatUtils.mean(noises);
    double outside = 0;
    double[] listed = new double[locations.size()];
    double[] powers =
        IntStream.range(0, listed.length)
            .mapToDouble(
                k ->
                    amplitudes.stream()
                            .mapToDouble(band -> band.rowEnergy(k, 1) / band.columns())
                            .sum()
                        / array.bands().size())
            .toArray();
    for (int k : Ranking.largest(powers, powers.length, source -> true)) {
      Optional<Location> inside = inside(array, locations.get(k));
      outside += inside.isEmpty() ? powers[k] : 0;
      if (inside.isPresent() && blocks.size() < options.maxActive()) {
        listed[k] = 1;
        Matrix weights = weights(k, array.bands().size(), snapshots);
        blocks.add(
            new Readout.Block(
                array.grid().nearest(inside.get().position()),
                1 / (powers[k] + shrunkAway[k] / array.bands().size()),
                weights,
                variances(k, weights.rows(), snapshots),
                inside,
                OptionalDouble.of(logEvidences[k])));
      }
    }
    if (outside > 0) {
      findings.add(Finding.of(Finding.Kind.OUTSIDER, -1, outside / noise));
    }
    List<Matrix> responses =
        bands.stream()
            .map(
                band ->
                    array
                        .bands()
                        .get(band.index())
                        .responses(locations.stream().map(Location::position).toList()))
            .toList();
    rows.dropped().stream()
        .forEach(row -> findings.add(sensor(row, responses, noise).finding(row)));
    double error =
        IntStream.range(0, bands.size())
            .mapToDouble(
                i ->
                    bands
                        .get(i)
                        .y()
                        .minus(responses.get(i).times(amplitudes.get(i).withRowsScaled(listed)))
                        .energy())
            .sum();
    blocks.sort(Comparator.comparingInt(Readout.Block::index));
    return new Readout(
        blocks,
        snapshots,
        true,
        noise,
        error / bands.stream().mapToDouble(band -> band.y().energy()).sum(),
        OptionalDouble.empty(),
        options.steps().taken(),
        options.steps().sufficed(),
        new Diagnosis(noiseModel, findings, modelError));
  }

  /** With the noise as the user has it, where the user does. */
  WidebandEstimate under(NoiseModel asked, @Nullable Double variance) {
    return new WidebandEstimate(
        locations,
        logEvidences,
        bands,
        amplitudes,
        shrunkAway,
        variance == null ? noises : new double[] {variance},
        rows,
        asked == NoiseModel.AUTO ? noiseModel : asked,
        modelError);
  }

  private BadSensor sensor(int row, List<Matrix> responses, double noise) {
    return IntStream.range(0, bands.size())
        .mapToObj(
            i ->
                BadSensor.of(
                    bands.get(i).y().rowRange(row, 1).adjoint().scaled(1 / Math.sqrt(noise)),
                    responses
                        .get(i)
                        .rowRange(row, 1)
                        .times(amplitudes.get(i))
                        .adjoint()
                        .scaled(1 / Math.sqrt(noise))))
        .reduce(BadSensor::plus)
        .orElseThrow();
  }

  private Matrix weights(int source, int allBands, int snapshots) {
    Matrix weights = Matrix.zeros(allBands, snapshots, true);
    for (int i = 0; i < bands.size(); i++) {
      Band band = bands.get(i);
      for (int j = 0; j < band.snapshots().length; j++) {
        weights.set(
            band.index(),
            band.snapshots()[j],
            amplitudes.get(i).re(source, j),
            amplitudes.get(i).im(source, j));
      }
    }
    return weights;
  }

  /** An amplitude whose snapshot was left out keeps its prior: zero, with the band's power. */
  private Matrix variances(int source, int allBands, int snapshots) {
    Matrix variances = Matrix.zeros(allBands, snapshots, false);
    for (int i = 0; i < bands.size(); i++) {
      Band band = bands.get(i);
      double power = amplitudes.get(i).rowEnergy(source, 1) / band.snapshots().length;
      for (int j = 0; j < snapshots && band.snapshots().length < snapshots; j++) {
        variances.set(band.index(), j, Arrays.binarySearch(band.snapshots(), j) < 0 ? power : 0, 0);
      }
    }
    return variances;
  }

  private static Optional<Location> inside(Wideband array, Location location) {
    double[] nearest =
        array.wanted().move(location.position(), new double[location.position().length]);
    double[] room =
        Arrays.stream(location.deviations())
            .map(deviation -> AT_THE_EDGE * deviation + 1e-9)
            .toArray();
    return Continuum.lobes(array.grid().domain().offset(location.position(), nearest), room) < 1
        ? Optional.of(new Location(nearest, location.deviations()))
        : Optional.empty();
  }
}
