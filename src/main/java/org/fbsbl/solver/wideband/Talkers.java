package org.fbsbl.solver.wideband;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.noise.RowNoise;

/** The sources of a frame that no sum of plane waves explains, such as speech in a room. */
final class Talkers {
  /** Newton's steps off the grid, which starts within a tenth of a lobe. */
  private static final int STEPS = 2;

  private Talkers() {}

  static WidebandEstimate in(
      BandDesigns designs, List<Band> bands, RowNoise rows, SearchOptions options) {
    Patches patches = new Patches(designs, bands, rows);
    Mixture mixture = new Mixture(patches.all());
    MixtureOrder order = new MixtureOrder(designs, mixture, options);
    List<double[]> positions = new ArrayList<>(order.positions());
    Location[] locations = new Location[positions.size()];
    for (int step = 0; step < STEPS; step++) {
      for (int k = 0; k < locations.length; k++) {
        DirectionFit fit = new DirectionFit(designs, patches, mixture, k, positions.get(k));
        positions.set(k, fit.next());
        locations[k] = new Location(positions.get(k), fit.location().deviations());
      }
      mixture.balance();
    }
    int[] sources =
        IntStream.range(0, locations.length)
            .filter(k -> k < options.minActive() || !order.isEcho(k, positions))
            .toArray();
    List<Location> listed = Arrays.stream(sources).mapToObj(k -> locations[k]).toList();
    List<Matrix> amplitudes = new ArrayList<>();
    double[] noises = new double[bands.size()];
    for (int i = 0; i < bands.size(); i++) {
      Patches.Sheet sheet = patches.sheets().get(i);
      Matrix responses =
          designs
              .array()
              .bands()
              .get(sheet.band().index())
              .responses(listed.stream().map(Location::position).toList());
      amplitudes.add(
          strongest(
              sheet.steering().shape().whiten(responses),
              sheet.steering().shape().whiten(sheet.band().y())));
      Matrix rest =
          rows.weighting().whiten(sheet.band().y().minus(responses.times(amplitudes.get(i))));
      noises[i] = rest.energy() / rest.columns() / (rest.rows() - Math.min(1, listed.size()));
    }
    return new WidebandEstimate(
        listed,
        Arrays.stream(sources).mapToDouble(order::logEvidence).toArray(),
        bands,
        amplitudes,
        new double[listed.size()],
        noises,
        rows,
        designs.array().diffuse().isEmpty() ? NoiseModel.WHITE : NoiseModel.DIFFUSE,
        OptionalDouble.empty());
  }

  /**
   * Each snapshot goes whole to the source that explains most of it, as there may be more sources
   * than sensors.
   */
  private static Matrix strongest(Matrix responses, Matrix y) {
    double[] factors =
        Arrays.stream(responses.columnEnergies()).map(energy -> 1 / Math.sqrt(energy)).toArray();
    Matrix beams = responses.withColumnsScaled(factors).adjointTimes(y);
    Matrix amplitudes = Matrix.zeros(beams.rows(), beams.columns(), true);
    for (int j = 0; j < beams.columns() && beams.rows() > 0; j++) {
      int best = 0;
      for (int k = 1; k < beams.rows(); k++) {
        best = beams.power(k, j) > beams.power(best, j) ? k : best;
      }
      amplitudes.set(best, j, factors[best] * beams.re(best, j), factors[best] * beams.im(best, j));
    }
    return amplitudes;
  }
}
