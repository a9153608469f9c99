package org.fbsbl.description;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;

/**
 * The signal subspace of a spectrum, where it stands out so far that its error is small.
 *
 * @param basis sensors × rank, orthonormal
 * @param floor the share of a true response that sampling error leaves outside it
 * @param share of the spectrum's power that is signal
 * @param weight one over the number of wavefronts that are alike, since those repeat the array's
 *     errors
 */
record Wavefront(Spectrum spectrum, Matrix basis, double floor, double share, double weight) {
  /** The ratio of two eigenvalues in turn that parts the signal from the rest. */
  private static final double GAP = 4;

  private static final double MOST_FLOOR = 0.05;
  private static final double ALIKE = 0.9;
  private static final int MOST_FRAMES = 8;

  /** At some channels, each of which is multiplied by a factor. */
  static Optional<Wavefront> of(Spectrum spectrum, int[] channels, Matrix factors) {
    Matrix covariance =
        Gains.applied(
            factors,
            Gains.applied(factors, Entries.at(spectrum.covariance(), channels, channels))
                .adjoint());
    int rows = channels.length;
    int snapshots = spectrum.snapshots();
    double trace = IntStream.range(0, rows).mapToDouble(n -> covariance.re(n, n)).sum();
    // Noise alone has a purity of about 1/N + 1/J, and this costs no eigenvalues.
    if (!(covariance.energy() > trace * trace * Math.min(0.9, 1.2 / rows + 1.0 / snapshots))) {
      return Optional.empty();
    }
    Eigen eigen = Eigen.of(covariance.scaled(1 / trace));
    int[] order =
        IntStream.range(0, rows)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -eigen.values()[i]))
            .mapToInt(i -> i)
            .toArray();
    double[] values =
        Arrays.stream(order).mapToDouble(i -> Math.max(1e-12, eigen.values()[i])).toArray();
    int rank = 1;
    for (int more = 2; 2 * more <= rows && 2 * more <= snapshots; more++) {
      double gap = values[rank - 1] / values[rank];
      rank = gap < GAP * GAP && values[more - 1] / values[more] > gap ? more : rank;
    }
    double noise =
        snapshots == 1
            ? MOST_FLOOR / 4 / rows
            : StatUtils.mean(values, rank, rows - rank) * snapshots / (snapshots - rank);
    double floor =
        (rows - rank)
            * values[rank - 1]
            * noise
            / snapshots
            / Math.pow(values[rank - 1] - noise, 2);
    return values[rank - 1] > GAP * values[rank] && floor < MOST_FLOOR
        ? Optional.of(
            new Wavefront(
                spectrum,
                Entries.at(
                        eigen.rotated(),
                        Arrays.copyOf(order, rank),
                        IntStream.range(0, rows).toArray())
                    .adjoint(),
                floor,
                1 - rows * noise,
                1))
        : Optional.empty();
  }

  /** Of the frames with most and best wavefronts, up to so many each, spread over the bands. */
  static List<List<Wavefront>> chosen(List<Wavefront> all, int bands) {
    List<List<Wavefront>> frames =
        all.stream()
            .collect(
                Collectors.groupingBy(
                    one -> one.spectrum.frame(), TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .sorted(
                Comparator.comparingDouble(
                    frame -> frame.stream().mapToDouble(one -> Math.log(one.floor + 1e-6)).sum()))
            .limit(MOST_FRAMES)
            .map(frame -> spread(frame, bands))
            .toList();
    List<Wavefront> flat = frames.stream().flatMap(List::stream).toList();
    return frames.stream()
        .map(
            frame ->
                frame.stream()
                    .map(
                        one ->
                            new Wavefront(
                                one.spectrum,
                                one.basis,
                                one.floor,
                                one.share,
                                1.0 / flat.stream().filter(one::isLike).count()))
                    .toList())
        .toList();
  }

  private static List<Wavefront> spread(List<Wavefront> frame, int most) {
    int count = Math.min(most, frame.size());
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                Collections.min(
                    frame.subList(i * frame.size() / count, (i + 1) * frame.size() / count),
                    Comparator.comparingDouble(Wavefront::floor)))
        .toList();
  }

  private boolean isLike(Wavefront other) {
    return basis.adjointTimes(other.basis).energy()
        > ALIKE * Math.min(basis.columns(), other.basis.columns());
  }
}
