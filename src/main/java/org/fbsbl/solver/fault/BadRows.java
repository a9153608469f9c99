package org.fbsbl.solver.fault;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.noise.RowNoise;

/**
 * Rows that are dead, noisy, inverted or jammed, or that hold an outlier. Each has a level of its
 * own, in its noise or along the sources' waveforms, and is left out of the fit.
 *
 * @param given whether the rows' variances are the user's. Learned ones would excuse a bad row.
 * @param surcharge on the price of each new row
 */
public record BadRows(boolean given, double surcharge) implements Explanation {
  private static final double MOST_SHARE = 1.0 / 3;

  /** As a share of the signal's power: a phase off by 30°, or half the amplitude. */
  private static final double GROSS_ERROR = 0.25;

  /** Bad rows hide each other, so the search goes on for so many rows that do not pay. */
  private static final int PATIENCE = 3;

  /** Among so few, a bad row spreads over the others. */
  private static final int FEW_ROWS = 32;

  /** In log evidence: a run goes on with a chance of about a seventh. */
  private static final double NEIGHBOUR_PRICE = 2;

  /** Some columns of a residual that share one level, and how many of them are independent. */
  private record Part(int first, int count, int width) {}

  /**
   * Sources with one waveform beat, which makes some rows loud. With few columns, anything has a
   * low rank.
   */
  @Override
  public double rival(Residual residual) {
    return residual.noiseWidth() < residual.freeRows ? 0 : residual.lowRankGain(1);
  }

  @Override
  public Optional<Proposal> propose(Inspection inspection, double bid) {
    Cleaning cleaning = inspection.cleaning;
    BitSet absent = cleaning.damage().absent();
    boolean some = !cleaning.rows().dropped().equals(absent);
    if (!(some && bid == 0) && !isSuspicious(inspection.residual(), bid)) {
      return Optional.empty();
    }
    RowNoise all =
        cleaning
            .rows()
            .withDropped(absent)
            .withVariances(given ? cleaning.rows().variances() : null);
    int[] rows = all.kept();
    Residual residual =
        some || cleaning.rows().variances() != null
            ? inspection.residualUnder(cleaning.withRows(all))
            : inspection.residual();
    Removal path = new Removal(residual);
    int most = Math.min((int) (MOST_SHARE * rows.length), residual.freeRows - 2);
    int before = cleaning.rows().dropped().cardinality() - absent.cardinality();
    BitSet dropped = (BitSet) absent.clone();
    BitSet best = absent;
    double bestValue = 0;
    double bestMerit = 0;
    double present = 0;
    // The rows that are out now go first, so that the path passes through the present choice.
    for (int count = 1, lastBest = 0;
        count <= before
            || (count <= most && count <= Math.max(before, lastBest) + PATIENCE + path.hiding());
        count++) {
      boolean known = count <= before;
      int row = path.worst(i -> !known || cleaning.rows().dropped().get(rows[i]));
      path.delete(row);
      dropped.set(rows[row]);
      double value = path.gain() - price(dropped, cleaning, rows.length);
      present = count == before ? (path.areAllFar() ? value : Math.min(0, value) - 1) : present;
      // Each new row must hold its own against the next block, or it only rides on the others'
      // gain.
      double merit = value - Math.max(0, count - before) * (bid / 2 + surcharge);
      if (merit > bestMerit && path.areAllFar()) {
        bestMerit = merit;
        best = (BitSet) dropped.clone();
        bestValue = value;
        lastBest = count;
      }
    }
    return Optional.of(
        new Proposal(cleaning.withRows(cleaning.rows().withDropped(best)), bestValue - present));
  }

  /**
   * Among many rows, guard bands come in runs. So does a diffuse signal, and therefore a new row
   * pays in full.
   */
  private static double price(BitSet dropped, Cleaning cleaning, int rows) {
    BitSet absent = cleaning.damage().absent();
    BitSet known = cleaning.rows().dropped();
    return dropped.stream()
        .filter(row -> !absent.get(row))
        .mapToDouble(
            row ->
                rows > FEW_ROWS && row > 0 && known.get(row) && dropped.get(row - 1)
                    ? NEIGHBOUR_PRICE
                    : Explanation.price(rows))
        .sum();
  }

  private static boolean isSuspicious(Residual residual, double bid) {
    Matrix wavefronts = residual.wavefrontError();
    return standsOut(
            residual.rowEnergies(),
            residual.rho * residual.noiseWidth(),
            bid,
            residual.meanRowShare())
        || (wavefronts.columns() > 0
            && standsOut(wavefronts.rowEnergies(), residual.rho, 0, residual.meanRowShare() / 2));
  }

  /**
   * Whether the largest energy is so far above the median that it may pay. A fit leaves it only a
   * {@code share} of its lead.
   */
  private static boolean standsOut(double[] energies, double shape, double bid, double share) {
    // A level r times the others' gains shape × (r − 1 − ln r).
    double excess = (Explanation.price(energies.length) + bid / 2) / shape;
    double ratio =
        (energies.length < FEW_ROWS ? share * share : 1)
            * Math.max(FAR, 1 + excess + Math.log1p(excess));
    double bar = StatUtils.max(energies) / ratio * Explanation.median(shape);
    int below = 0;
    for (double energy : energies) {
      below += energy < bar ? 1 : 0;
    }
    return 2 * below >= energies.length - 1;
  }

  /** Rows taken out in turn. */
  private static final class Removal {
    private final Residual residual;
    private final Deletions fit;
    private final List<Part> parts = new ArrayList<>();
    private final double[] wholeLevels;
    private final double[] levels;
    private final double[][] powers;
    private int count;

    Removal(Residual residual) {
      this.residual = residual;
      Matrix noise = residual.noise();
      Matrix wavefronts = residual.wavefrontError();
      fit =
          new Deletions(Matrix.beside(noise.rows(), List.of(noise, wavefronts)), residual.basis());
      parts.add(new Part(0, noise.columns(), residual.noiseWidth()));
      if (wavefronts.columns() > 0) {
        parts.add(new Part(noise.columns(), wavefronts.columns(), wavefronts.columns()));
      }
      levels = new double[parts.size()];
      powers = new double[parts.size()][];
      measure();
      wholeLevels = levels.clone();
    }

    void delete(int row) {
      fit.delete(row);
      count++;
      measure();
    }

    /** Each row's power in each part, and the level of the rows that are still in. */
    private void measure() {
      for (int p = 0; p < levels.length; p++) {
        Part part = parts.get(p);
        double[] energies = fit.error().columnRange(part.first(), part.count()).rowEnergies();
        double rest = 0;
        for (int row = 0; row < energies.length; row++) {
          rest += fit.isOut(row) ? 0 : energies[row];
          energies[row] /= fit.share(row) * part.width();
        }
        powers[p] = energies;
        // The wavefronts cannot be surer than the noise lets them be.
        levels[p] =
            Math.max(
                p == 0 ? 0 : levels[0],
                residual.level(
                    rest, (double) part.width() * Math.max(1, residual.freeRows - count)));
      }
    }

    int worst(IntPredicate eligible) {
      double[] gains = new double[powers[0].length];
      for (int p = 0; p < levels.length; p++) {
        for (int row = 0; row < gains.length; row++) {
          gains[row] += parts.get(p).width() * Math.max(0, powers[p][row] / levels[p] - 1);
        }
      }
      return Ranking.largest(gains, 1, row -> !fit.isOut(row) && eligible.test(row))[0];
    }

    /** How many rows that are still in lie far above the median. */
    int hiding() {
      double bar =
          FAR
              * FAR
              * StatUtils.percentile(powers[0], 50)
              / Explanation.median(residual.rho * parts.get(0).width());
      return (int)
          IntStream.range(0, powers[0].length)
              .filter(row -> !fit.isOut(row) && powers[0][row] > bar)
              .count();
    }

    double gain() {
      double gain = 0;
      for (int p = 0; p < levels.length; p++) {
        double sum = residual.freeRows * Math.log(wholeLevels[p] / levels[p]);
        for (int row = 0; row < powers[p].length; row++) {
          sum -= fit.isOut(row) ? Math.log(Math.max(1, powers[p][row] / levels[p])) : 0;
        }
        // A sensor has one gain for all waveforms, so those count as one column.
        gain += residual.rho * (p == 0 ? parts.get(p).width() : 1) * sum;
      }
      return gain;
    }

    boolean areAllFar() {
      return IntStream.range(0, powers[0].length)
          .filter(fit::isOut)
          .allMatch(
              row ->
                  powers[0][row] > FAR * levels[0]
                      || (levels.length > 1
                          && powers[1][row] > FAR * levels[1]
                          && isBeyondCalibration(row)));
    }

    /** Where all rows have errors, the largest of them is no fault unless it is gross. */
    private boolean isBeyondCalibration(int row) {
      return levels[1] < FAR * levels[0] || powers[1][row] > GROSS_ERROR * residual.signalPower();
    }
  }
}
