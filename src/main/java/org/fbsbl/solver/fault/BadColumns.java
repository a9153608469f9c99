package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Columns that are far noisier than the rest. Each is scaled down to the others' noise. */
record BadColumns() implements Fault {
  /** One free row tells which column, if not which row. */
  @Override
  public boolean showsIn(Residual residual) {
    return residual.freeRows() >= 1;
  }

  @Override
  public Stream<UnaryOperator<Nuisance>> propose(List<Residual> bands) {
    Residual residual = bands.get(0);
    Nuisance nuisance = residual.nuisance;
    double[] powers = powers(residual);
    if (nuisance.columnScales() == null && StatUtils.max(powers) < FAR * StatUtils.min(powers)) {
      return Stream.empty();
    }
    double[] rising =
        IntStream.range(0, powers.length)
            .filter(j -> !nuisance.damage().silentColumns().get(j))
            .mapToDouble(j -> powers[j])
            .sorted()
            .toArray();
    double rest = StatUtils.sum(rising);
    double whole = rising.length * Math.log(rest / rising.length);
    double own = 0;
    double bestGain = 0;
    double least = Double.POSITIVE_INFINITY;
    double typical = 1;
    for (int sound = rising.length - 1; 2 * sound >= rising.length; sound--) {
      rest -= rising[sound];
      own += Math.log(rising[sound]);
      double level = rest / sound;
      double gain =
          residual.rho * residual.freeRows() * (whole - own - sound * Math.log(level))
              - (rising.length - sound) * Fault.penalty(powers.length);
      if (gain > bestGain && rising[sound] > FAR * level) {
        bestGain = gain;
        least = rising[sound];
        typical = level;
      }
    }
    double[] scales = new double[powers.length];
    double change = 0;
    for (int j = 0; j < scales.length; j++) {
      scales[j] = powers[j] < least ? 1 : Math.sqrt(powers[j] / typical);
      change +=
          2
              * residual.rho
              * residual.freeRows()
              * Math.pow(Math.log(scales[j] / nuisance.columnScale(j)), 2);
    }
    double[] chosen = bestGain > 0 ? scales : null;
    return change > SLIGHT ? Stream.of(band -> band.withColumnScales(chosen)) : Stream.empty();
  }

  @Override
  public double logLikelihood(Residual band) {
    double[] scales = band.nuisance.columnScales();
    return scales == null
        ? 0
        : -2
            * band.rho
            * (band.nuisance.rows().rows() - band.nuisance.damage().absent().cardinality())
            * StatUtils.sumLog(scales);
  }

  @Override
  public double penalty(List<Nuisance> bands) {
    double[] scales = bands.get(0).columnScales();
    return scales == null
        ? 0
        : Arrays.stream(scales).filter(scale -> scale > 1).count() * Fault.penalty(scales.length);
  }

  /**
   * Of each column's noise, before it was scaled. One that is a waveform of its own has its noise
   * there.
   */
  private static double[] powers(Residual residual) {
    double[] noises = residual.noise().columnEnergies();
    double[] errors =
        residual.waveforms().columns() == 0 ? noises : residual.error().columnEnergies();
    double[] powers = new double[noises.length];
    for (int j = 0; j < powers.length; j++) {
      double share = residual.columnShare(j);
      double scale = residual.nuisance.columnScale(j);
      powers[j] =
          residual.level(
                  2 * share < 1 && powers.length > 2 * residual.waveforms().columns()
                      ? errors[j]
                      : noises[j] / share,
                  residual.freeRows())
              * scale
              * scale;
    }
    return powers;
  }
}
