package org.fbsbl.description;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.array.Geometry;
import org.fbsbl.solver.manifold.Phasors;
import org.jspecify.annotations.Nullable;

/**
 * How well a reading explains some wavefronts, with one plane wave for each frame. If the wave's
 * response leaves the share m of itself outside a signal subspace, and the array's errors in phase
 * have a level of their own in each, then
 *
 * <pre>   ln p = −(N − rank − coordinates) / 2 × ln m   </pre>
 *
 * <p>That is the solver's likelihood of steering errors, where they are far above the noise. It
 * takes no search for sources, so thousands of readings can be tried.
 */
final class Likelihood {
  /** No array is known better: phases within 2°. */
  private static final double LEAST_MISFIT = 1e-3;

  private static final int ZOOMS = 6;
  private static final int BEAM_WORK = 500;
  private static final int TURN = 1024;
  private static final double[] COS =
      IntStream.range(0, TURN).mapToDouble(i -> Math.cos(2 * Math.PI * i / TURN)).toArray();

  private final Geometry geometry;
  private final Slownesses slownesses;
  private final List<List<Wavefront>> frames;
  private final double[][] places;
  private final double aperture;
  private final Map<Double, List<double[]>> grids = new HashMap<>();
  private double work;

  Likelihood(Geometry geometry, Slownesses slownesses, List<List<Wavefront>> frames) {
    this.geometry = geometry;
    this.slownesses = slownesses;
    this.frames = frames;
    places =
        geometry.places().stream()
            .map(place -> place.scalarMultiply(geometry.phaseSign()).toArray())
            .toArray(double[][]::new);
    aperture =
        geometry.aperture() * wavefronts().mapToDouble(one -> one.spectrum().hz()).max().orElse(1);
  }

  /** On half of the frames and half of the bands, for a search. */
  Likelihood thinned() {
    return new Likelihood(
        geometry,
        slownesses,
        frames.stream()
            .limit(Math.max(4, 24 / frames.get(0).size()))
            .map(
                frame ->
                    IntStream.range(0, frame.size())
                        .filter(i -> frame.size() < 6 || i % 2 == 1)
                        .mapToObj(frame::get)
                        .toList())
            .toList());
  }

  Stream<Wavefront> wavefronts() {
    return frames.stream().flatMap(List::stream);
  }

  int sensors() {
    return places.length;
  }

  /** In wavelengths, in the highest band. */
  double aperture() {
    return aperture;
  }

  /** The products that it has computed. */
  double work() {
    return work;
  }

  /** The geometric mean of m, on a grid of directions. */
  double roughMisfit(Reading reading) {
    return misfit(reading, null);
  }

  /** The same at the best directions. */
  double misfit(Reading reading) {
    return misfit(reading, slownesses.lenient());
  }

  /** The same, but only at the directions that the job searches. */
  double strictMisfit(Reading reading) {
    return misfit(reading, slownesses);
  }

  /** What sampling error alone leaves. */
  double floor() {
    return Math.exp(
        wavefronts().mapToDouble(one -> one.weight() * Math.log(one.floor() + LEAST_MISFIT)).sum()
            / wavefronts().mapToDouble(Wavefront::weight).sum());
  }

  /** What the log likelihood gains as the misfit falls by a factor of e. */
  double stakes() {
    return frames.stream()
            .mapToDouble(
                frame ->
                    frame.stream()
                            .mapToDouble(one -> one.weight() * (sensors() - one.basis().columns()))
                            .sum()
                        - weight(frame) * slownesses.dimensions())
            .sum()
        / 2;
  }

  /** The Occam factor of the directions: a larger array has more lobes to find a fit in. */
  double occam(Reading reading) {
    return frames.stream().mapToDouble(Likelihood::weight).sum()
        * slownesses.dimensions()
        * Math.log(Math.max(1, reading.scale() * aperture));
  }

  private static double weight(List<Wavefront> frame) {
    return Math.min(1, frame.stream().mapToDouble(Wavefront::weight).sum());
  }

  private double misfit(Reading reading, @Nullable Slownesses zoomed) {
    double step = slownesses.step(reading.scale() * aperture);
    List<double[]> grid = grids.computeIfAbsent(step, slownesses::grid);
    double sum = 0;
    for (List<Wavefront> frame : frames) {
      List<Beam> beams = frame.stream().map(one -> new Beam(one, reading)).toList();
      double[] best = grid.get(0);
      double least = Double.POSITIVE_INFINITY;
      for (double[] slowness : grid) {
        double cost = cost(beams, slowness);
        best = cost < least ? slowness : best;
        least = Math.min(least, cost);
      }
      for (int zoom = 0, move = 0; zoomed != null && zoom < ZOOMS && move < 10 * ZOOMS; move++) {
        double before = least;
        for (int i = 0; i < 2 * zoomed.axes(); i++) {
          double[] trial = zoomed.moved(best, i / 2, Math.scalb(i % 2 == 0 ? step : -step, -zoom));
          double cost = cost(beams, trial);
          best = cost < least ? trial : best;
          least = Math.min(least, cost);
        }
        zoom += least < before ? 0 : 1;
      }
      sum += least;
    }
    return Math.exp(sum / wavefronts().mapToDouble(Wavefront::weight).sum());
  }

  private double cost(List<Beam> beams, double[] slowness) {
    double[] paths = new double[places.length];
    for (int n = 0; n < paths.length; n++) {
      paths[n] =
          places[n][0] * slowness[0] + places[n][1] * slowness[1] + places[n][2] * slowness[2];
    }
    double cost = 0;
    for (Beam beam : beams) {
      cost +=
          beam.wavefront.weight()
              * Math.log(
                  Math.max(0, 1 - beam.match(paths)) + beam.wavefront.floor() + LEAST_MISFIT);
    }
    return cost;
  }

  /** A wavefront as a reading has it, by sensor. */
  private final class Beam {
    private final Wavefront wavefront;
    private final double turns;
    private final double[] re;
    private final double[] im;

    Beam(Wavefront wavefront, Reading reading) {
      this.wavefront = wavefront;
      turns = TURN * reading.scale() * wavefront.spectrum().hz();
      int[] order = reading.order();
      Matrix advances =
          Phasors.of(
              Phasors.unitGains(order.length),
              n ->
                  2
                      * Math.PI
                      * geometry.phaseSign()
                      * wavefront.spectrum().offsetHz()
                      * reading.delaysS()[n]);
      double[] kept = Arrays.stream(order).mapToDouble(row -> row < 0 ? 0 : 1).toArray();
      Matrix basis =
          Entries.at(
                  Gains.applied(advances, wavefront.basis()),
                  Arrays.stream(order).map(row -> Math.max(0, row)).toArray(),
                  IntStream.range(0, wavefront.basis().columns()).toArray())
              .withRowsScaled(kept);
      Matrix rows =
          InverseFactor.of(basis.gram(), 1e-9)
              .whiten(basis.adjoint())
              .scaled(1 / Math.sqrt(StatUtils.sum(kept)));
      work += BEAM_WORK;
      re = rows.rowMajorRe();
      im = rows.rowMajorIm();
    }

    /** ‖Uᴴ a‖² / ‖a‖². */
    double match(double[] paths) {
      double match = 0;
      for (int at = 0; at < re.length; ) {
        double x = 0;
        double y = 0;
        for (int n = 0; n < paths.length; n++, at++) {
          int phase = (int) (long) (turns * paths[n] + 0x1p40 + 0.5);
          double cos = COS[phase & (TURN - 1)];
          double sin = COS[(phase - TURN / 4) & (TURN - 1)];
          x += re[at] * cos - im[at] * sin;
          y += re[at] * sin + im[at] * cos;
        }
        match += x * x + y * y;
      }
      work += re.length + 8;
      return match;
    }
  }
}
