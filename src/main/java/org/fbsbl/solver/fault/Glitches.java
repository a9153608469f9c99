package org.fbsbl.solver.fault;

import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Ranking;

/**
 * Single samples that fit nothing. Each has a level of its own, and is imputed. In a frame of one
 * column they are {@link BadRows}.
 */
record Glitches(double surcharge) implements Fault {
  /** More than this share of a column is for {@link BadColumns} to explain. */
  private static final double MOST_SHARE = 0.25;

  @Override
  public Stream<UnaryOperator<Nuisance>> propose(List<Residual> bands) {
    Residual residual = bands.get(0);
    Nuisance nuisance = residual.nuisance;
    Matrix noise = residual.noise();
    double penalty = penaltyOfOne(nuisance) / residual.rho;
    double least =
        (penalty + Math.log(penalty)) * residual.noiseLevel() / residual.problem.measuredShare();
    if (noise.columns() == 1
        || (nuisance.glitches().isEmpty()
            && Entries.largestPower(residual.error()) < least * residual.meanRowShare())) {
      return Stream.empty();
    }
    int[] rows = nuisance.rows().kept();
    BitSet glitches = (BitSet) nuisance.glitches().clone();
    Matrix filled = nuisance.filled().copy();
    restoreSound(
        nuisance.damage().frame(), Math.sqrt(least) * residual.problem.scale(), filled, glitches);
    double[] shares = residual.rowShares();
    for (int j = 0; j < noise.columns(); j++) {
      // A large glitch can pass for a source's whole waveform, and then shows only in that.
      boolean isWaveform =
          2 * residual.columnShare(j) < 1 && noise.columns() > 2 * residual.waveforms().columns();
      Matrix error = isWaveform ? residual.error() : noise;
      double share = isWaveform ? 1 : residual.columnShare(j);
      double bar = isWaveform ? error.columnRange(j, 1).energy() / 2 : least * share;
      int column = j;
      if (IntStream.range(0, rows.length)
          .noneMatch(i -> error.power(i, column) > bar * shares[i])) {
        continue;
      }
      Deletions fit = new Deletions(error.columnRange(j, 1), residual.basis());
      for (int count = 0;
          count < Math.min(MOST_SHARE * rows.length, residual.freeRows() - 1);
          count++) {
        double[] powers = fit.powers();
        int worst = Ranking.largest(powers, 1, i -> !fit.isOut(i))[0];
        int cell = rows[worst] + j * filled.rows();
        if (powers[worst] < bar || glitches.get(cell) || nuisance.damage().missing().get(cell)) {
          break;
        }
        fit.delete(worst);
        glitches.set(cell);
      }
      for (int i = 0; i < rows.length; i++) {
        double unit =
            -residual.problem.scale()
                * nuisance.columnScale(j)
                * Math.sqrt(nuisance.rows().variance(rows[i]))
                / share;
        if (fit.isOut(i)) {
          filled.add(rows[i], j, unit * fit.error().re(i, 0), unit * fit.error().im(i, 0));
        }
      }
    }
    return glitches.equals(nuisance.glitches())
        ? Stream.empty()
        : Stream.of(band -> band.withSamples(filled, glitches));
  }

  @Override
  public double logLikelihood(Residual band) {
    Nuisance nuisance = band.nuisance;
    if (nuisance.glitches().isEmpty()) {
      return 0;
    }
    Matrix jumps = nuisance.damage().frame().minus(nuisance.filled()).scaled(1 / band.deviation());
    return nuisance
        .inKeptRows(nuisance.glitches())
        .mapToDouble(
            cell ->
                band.logLikelihood(
                    Fault.cost(jumps.power(cell % jumps.rows(), cell / jumps.rows()), 1, 1), 1))
        .sum();
  }

  @Override
  public double penalty(List<Nuisance> bands) {
    Nuisance nuisance = bands.get(0);
    return nuisance.glitches().isEmpty()
        ? 0
        : nuisance.inKeptRows(nuisance.glitches()).count() * penaltyOfOne(nuisance);
  }

  /** Gives back the samples that lie no further than this from what has been imputed. */
  private static void restoreSound(Matrix frame, double distance, Matrix filled, BitSet glitches) {
    for (int cell : glitches.stream().toArray()) {
      int i = cell % frame.rows();
      int j = cell / frame.rows();
      if (Math.hypot(frame.re(i, j) - filled.re(i, j), frame.im(i, j) - filled.im(i, j))
          < distance) {
        filled.set(i, j, frame.re(i, j), frame.im(i, j));
        glitches.clear(cell);
      }
    }
  }

  private double penaltyOfOne(Nuisance nuisance) {
    return Fault.penalty((double) nuisance.filled().rows() * nuisance.filled().columns())
        + surcharge;
  }
}
