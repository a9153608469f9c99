package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.solver.core.Ranking;

/** Columns that are far noisier than the rest. Each is scaled down to the others' noise. */
public final class BadColumns implements Explanation {
  @Override
  public Optional<Proposal> propose(Inspection inspection, double bid) {
    Cleaning cleaning = inspection.cleaning;
    Residual residual = inspection.residual();
    double[] powers = residual.columnNoise();
    double shape = residual.rho * inspection.independentRows();
    Arrays.setAll(
        powers,
        j -> residual.level(powers[j], residual.freeRows) * Math.pow(cleaning.columnScale(j), 2));
    BitSet silent = cleaning.damage().silentColumns();
    int columns = powers.length - silent.cardinality();
    if (columns < 2
        || (cleaning.columnScales() == null
            && StatUtils.max(powers) < FAR * StatUtils.min(powers))) {
      return Optional.empty();
    }
    int[] order = Ranking.largest(powers, columns / 2, j -> !silent.get(j));
    double rest = StatUtils.sum(powers);
    double whole = columns * Math.log(rest / columns);
    double own = 0;
    double bestValue = 0;
    double[] best = null;
    for (int count = 1; count <= order.length; count++) {
      double power = powers[order[count - 1]];
      rest -= power;
      own += Math.log(power);
      double level = rest / (columns - count);
      if (power < FAR * level) {
        if (power < level * 2) {
          break;
        }
        continue;
      }
      double value =
          shape * (whole - own - (columns - count) * Math.log(level))
              - count * Explanation.price(columns);
      if (value > bestValue) {
        bestValue = value;
        best = new double[powers.length];
        Arrays.setAll(best, j -> powers[j] < power ? 1 : Math.sqrt(powers[j] / level));
      }
    }
    return Optional.of(
        new Proposal(
            cleaning.withColumnScales(best),
            bestValue - presentValue(cleaning, powers, shape, whole, columns)));
  }

  private static double presentValue(
      Cleaning cleaning, double[] powers, double shape, double whole, int columns) {
    double sum = 0;
    double logScales = 0;
    int count = 0;
    for (int j = 0; j < powers.length; j++) {
      double scale = cleaning.columnScale(j);
      sum += powers[j] / scale / scale;
      logScales += scale == 1 ? 0 : 2 * Math.log(scale);
      count += scale == 1 ? 0 : 1;
    }
    return shape * (whole - logScales - columns * Math.log(sum / columns))
        - count * Explanation.price(columns);
  }
}
