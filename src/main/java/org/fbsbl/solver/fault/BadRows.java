package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.noise.RowNoise;

/**
 * Rows that are dead, noisy, inverted or jammed, or that hold an outlier. Each is left out of the
 * fit, and scored as a {@link BadSensor}.
 *
 * @param learnsVariances whether the rows' variances may be given up, as they would excuse a bad
 *     row
 * @param surcharge on the penalty of each row
 */
record BadRows(boolean learnsVariances, double surcharge) implements Fault {
  private static final double MOST_SHARE = 1.0 / 3;

  /** Among so few, a bad row spreads over the others. */
  private static final int FEW_ROWS = 32;

  /** In log evidence: a run of quiet rows goes on with a chance of about a seventh. */
  private static final double NEIGHBOUR_PENALTY = 2;

  @Override
  public Stream<UnaryOperator<Nuisance>> propose(List<Residual> weighted) {
    RowNoise present = weighted.get(0).nuisance.rows();
    boolean resets = learnsVariances && present.variances() != null;
    List<Residual> bands =
        resets
            ? weighted.stream()
                .map(band -> band.under(band.nuisance.rows().withVariances(null)))
                .toList()
            : weighted;
    Set<BitSet> choices = new LinkedHashSet<>();
    if (isSuspicious(bands)) {
      choices.add(outliers(bands, Residual::noise, Residual::noiseWidth));
    }
    List<Residual> leaking = bands.stream().filter(band -> band.waveforms().columns() > 0).toList();
    if (!leaking.isEmpty()) {
      choices.add(outliers(leaking, Residual::steeringError, band -> band.waveforms().columns()));
    }
    choices.add(stillBad(weighted));
    choices.add(fullOfGlitches(weighted.get(0).nuisance));
    choices.remove(present.dropped());
    Stream<UnaryOperator<Nuisance>> changes =
        choices.stream().map(rows -> band -> band.withRows(band.rows().withDropped(rows)));
    return resets
        ? changes.flatMap(
            change ->
                Stream.of(
                    change, band -> change.apply(band.withRows(band.rows().withVariances(null)))))
        : changes;
  }

  @Override
  public double logLikelihood(Residual band) {
    return band.nuisance.rows().dropped().isEmpty()
        ? 0
        : band.nuisance.blamedRows().mapToDouble(row -> logLikelihood(band, row)).sum();
  }

  /** Among many rows, guard bands come in runs. */
  @Override
  public double penalty(List<Nuisance> bands) {
    Nuisance nuisance = bands.get(0);
    BitSet dropped = nuisance.rows().dropped();
    if (dropped.equals(nuisance.damage().absent())) {
      return 0;
    }
    int rows = nuisance.rows().rows();
    BitSet quiet =
        rows > FEW_ROWS
            ? nuisance.damage().quietRows(nuisance.original().snapshots())
            : new BitSet();
    return nuisance
        .blamedRows()
        .mapToDouble(
            row ->
                !quiet.get(row)
                    ? Fault.penalty(rows) + surcharge
                    : row > 0 && dropped.get(row - 1) ? NEIGHBOUR_PENALTY : Fault.penalty(rows))
        .sum();
  }

  static BadSensor sensor(Residual band, int row) {
    return BadSensor.of(samples(band, row), prediction(band, row), band.problem.snapshots());
  }

  /**
   * A row's samples in units of the noise, as a column. Those that are missing have the fit, at the
   * gain of the others.
   */
  private static Matrix samples(Residual band, int row) {
    Matrix own = band.nuisance.measured(row).adjoint().scaled(1 / band.deviation());
    BitSet missing = band.nuisance.damage().missing();
    if (!missing.isEmpty()) {
      int rows = band.nuisance.rows().rows();
      double[] gaps =
          IntStream.range(0, own.rows())
              .mapToDouble(j -> missing.get(row + j * rows) ? 1 : 0)
              .toArray();
      Matrix guessed = prediction(band, row).withRowsScaled(gaps);
      Matrix seen = prediction(band, row).minus(guessed);
      own = Matrix.ofColumns(own.minus(own.withRowsScaled(gaps)), 0, 1, band.problem.isComplex());
      own.addProduct(1 / (seen.energy() + Double.MIN_NORMAL), guessed, seen.adjointTimes(own));
    }
    return own;
  }

  private static Matrix prediction(Residual band, int row) {
    return band.fit().rowRange(row, 1).adjoint().scaled(1 / band.deviation());
  }

  private static double logLikelihood(Residual band, int row) {
    Matrix own = samples(band, row);
    BadSensor sensor = sensor(band, row);
    Matrix waveforms = band.waveforms();
    Damage damage = band.nuisance.damage();
    double measured =
        IntStream.range(0, own.rows())
                .map(j -> row + j * damage.frame().rows())
                .mapToDouble(
                    cell ->
                        damage.missing().get(cell)
                            ? 0
                            : damage.clipped().get(cell) ? 1 - damage.clippedShare(cell) : 1)
                .sum()
            * sensor.samples()
            / own.rows();
    return band.logLikelihood(
        (waveforms.columns() == 0
                ? sensor.cost(sensor.alongFit(), 1, 0, band.predictionVariance(row))
                : sensor.cost(
                    waveforms.adjointTimes(own).energy(),
                    waveforms.columns(),
                    band.steeringShare(),
                    band.predictionVariance(row)))
            * measured
            / sensor.samples(),
        measured);
  }

  /** The rows that are left out, but for those that the fit predicts after all. */
  private static BitSet stillBad(List<Residual> bands) {
    Nuisance nuisance = bands.get(0).nuisance;
    BitSet bad = (BitSet) nuisance.rows().dropped().clone();
    nuisance
        .blamedRows()
        .forEach(
            row -> {
              BadSensor sensor =
                  bands.stream()
                      .map(band -> sensor(band, row))
                      .reduce(BadSensor::plus)
                      .orElseThrow();
              bad.set(row, sensor.error() > FAR * sensor.samples());
            });
    return bad;
  }

  /** With the rows that have a glitch in most columns. */
  private static BitSet fullOfGlitches(Nuisance nuisance) {
    BitSet bad = (BitSet) nuisance.rows().dropped().clone();
    int[] counts = new int[nuisance.rows().rows()];
    nuisance.glitches().stream()
        .map(cell -> cell % counts.length)
        .filter(row -> 2 * ++counts[row] > nuisance.filled().columns())
        .forEach(bad::set);
    return bad;
  }

  /** How many more rows may go. */
  private static int room(Residual band) {
    int blamed = (int) band.nuisance.blamedRows().count();
    return Math.min(
        (int) (MOST_SHARE * (band.error().rows() + blamed)) - blamed, band.error().rows() - 3);
  }

  /**
   * Whether the largest energy is so far above the median that it may pay. A fit leaves it only a
   * share of its lead.
   */
  private boolean isSuspicious(List<Residual> bands) {
    double[] energies =
        bands.stream()
            .map(band -> MathArrays.scale(1 / band.noiseLevel(), band.rowEnergies()))
            .reduce(MathArrays::ebeAdd)
            .orElseThrow();
    double shape = bands.stream().mapToDouble(band -> band.rho * band.noiseWidth()).sum();
    // A level r times the others' gains shape × (r − 1 − ln r).
    double excess = (Fault.penalty(energies.length) + surcharge) / shape;
    double share = energies.length < FEW_ROWS ? bands.get(0).meanRowShare() : 1;
    double bar =
        StatUtils.max(energies)
            / (share * share * Math.max(FAR, 1 + excess + Math.log1p(excess)))
            * median(shape);
    int below = 0;
    for (double energy : energies) {
      below += energy < bar ? 1 : 0;
    }
    return 2 * below >= energies.length - 1;
  }

  /**
   * Takes the worst rows of a part of the residuals out in turn, and keeps the number that gains
   * most.
   */
  private BitSet outliers(
      List<Residual> bands, Function<Residual, Matrix> part, ToIntFunction<Residual> width) {
    Residual first = bands.get(0);
    int[] kept = first.nuisance.rows().kept();
    List<Deletions> fits =
        bands.stream()
            .map(
                band -> {
                  Matrix error = part.apply(band);
                  return new Deletions(
                      error.scaled(
                          Math.sqrt(width.applyAsInt(band) / (error.energy() + Double.MIN_NORMAL))),
                      band.basis());
                })
            .toList();
    double columns = bands.stream().mapToInt(width).sum();
    BitSet dropped = (BitSet) first.nuisance.rows().dropped().clone();
    BitSet best = first.nuisance.rows().dropped();
    double bestGain = -SLIGHT;
    double[] powers = powers(fits);
    int most = Math.min(room(first), (int) first.freeRows() - 1);
    double bar = FAR * FAR * StatUtils.percentile(powers, 50) / median(first.rho * columns);
    // Bad rows mask each other, so the search goes on for as many as lie far above the median.
    long patience = 1 + Arrays.stream(powers).filter(power -> power > bar).count();
    for (int count = 1, bestCount = 0; count <= Math.min(most, bestCount + patience); count++) {
      int worst = Ranking.largest(powers, 1, row -> !fits.get(0).isOut(row))[0];
      fits.forEach(fit -> fit.delete(worst));
      dropped.set(kept[worst]);
      powers = powers(fits);
      double level =
          Double.MIN_NORMAL
              + fits.stream().mapToDouble(Deletions::restEnergy).sum() / (first.freeRows() - count);
      double gain = first.freeRows() * Math.log(columns / first.freeRows() / level);
      for (int row = 0; row < kept.length; row++) {
        gain -=
            !fits.get(0).isOut(row)
                ? 0
                : powers[row] < FAR * level
                    ? Double.POSITIVE_INFINITY
                    : Math.log(powers[row] / level);
      }
      gain = first.rho * columns * gain - count * (Fault.penalty(kept.length) + surcharge);
      if (gain > bestGain) {
        best = (BitSet) dropped.clone();
        bestGain = gain;
        bestCount = count;
      }
    }
    return best;
  }

  private static double[] powers(List<Deletions> fits) {
    return fits.stream().map(Deletions::powers).reduce(MathArrays::ebeAdd).orElseThrow();
  }

  /** The median of a Gamma variable of this shape and mean 1 (Wilson and Hilferty, 1931). */
  private static double median(double shape) {
    return Math.pow(1 - 1 / (9 * shape), 3);
  }
}
