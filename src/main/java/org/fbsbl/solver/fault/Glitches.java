package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Ranking;

/**
 * Single samples that fit nothing. They count as missing. In a frame of one column they are {@link
 * BadRows}.
 */
public record Glitches(double surcharge) implements Explanation {
  /** More than this share of a column is for {@link BadColumns} to explain. */
  private static final double MOST_SHARE = 0.25;

  @Override
  public Optional<Proposal> propose(Inspection inspection, double bid) {
    Cleaning cleaning = inspection.cleaning;
    Residual residual = inspection.residual();
    Matrix noise = residual.noise();
    double cells = (double) noise.rows() * noise.columns();
    double price = Explanation.price(cells) + Math.log(1 / CHANCE) / 2 + surcharge;
    double level = residual.noiseLevel() * cells / Math.max(1, cells - cleaning.madeUp());
    double least = price / residual.rho * level;
    if (noise.columns() == 1
        || Entries.largestPower(noise) < 0.7 * least * residual.meanRowShare()) {
      return Optional.empty();
    }
    int[] rows = cleaning.rows().kept();
    BitSet glitches = (BitSet) cleaning.glitches().clone();
    Matrix filled = cleaning.filled().copy();
    double[] shares = residual.rowShares();
    DoubleStream.Builder found = DoubleStream.builder();
    for (int j = 0; j < noise.columns(); j++) {
      double bar = least * residual.columnShare(j);
      int column = j;
      if (IntStream.range(0, rows.length)
          .noneMatch(i -> noise.power(i, column) > bar * shares[i])) {
        continue;
      }
      Deletions fit = new Deletions(noise.columnRange(j, 1), residual.basis());
      double[] powers = new double[rows.length];
      for (int count = 0;
          count < Math.min(MOST_SHARE * rows.length, residual.freeRows - 1);
          count++) {
        Arrays.setAll(powers, i -> fit.isOut(i) ? 0 : fit.error().power(i, 0) / fit.share(i));
        int worst = Ranking.largest(powers, 1, i -> true)[0];
        if (powers[worst] < bar || glitches.get(rows[worst] + j * filled.rows())) {
          break;
        }
        found.add(powers[worst]);
        fit.delete(worst);
        glitches.set(rows[worst] + j * filled.rows());
      }
      for (int i = 0; i < rows.length; i++) {
        double unit =
            -inspection.problem.scale()
                * cleaning.columnScale(j)
                * Math.sqrt(cleaning.rows().variance(rows[i]))
                / residual.columnShare(j);
        if (fit.isOut(i)) {
          filled.add(rows[i], j, unit * fit.error().re(i, 0), unit * fit.error().im(i, 0));
        }
      }
    }
    double[] powers = found.build().toArray();
    double samples = (double) residual.freeRows * residual.noiseWidth();
    double rest =
        residual.level(
            noise.energy() - StatUtils.sum(powers), Math.max(1, samples - powers.length));
    double gain =
        samples * Math.log(residual.noiseLevel() / rest)
            - Arrays.stream(powers).map(power -> Math.log(power / rest)).sum();
    return Optional.of(
        new Proposal(
            cleaning.withSamples(filled, glitches),
            residual.rho * gain - powers.length * Explanation.price(cells)));
  }
}
