package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Condensed;
import org.fbsbl.solver.manifold.Phasors;

/**
 * A constant in each row, such as a receiver's own DC, which is subtracted as the mean column.
 *
 * <p>A carrier at 0 Hz is constant too. Only its direction can tell them apart, or a source beside
 * it that is not steady.
 */
record Offsets() implements Fault {
  /** Over fewer columns, any source may be steady. */
  private static final int FEWEST_COLUMNS = 8;

  /** A carrier has at least this share of its energy in its mean. */
  private static final double STEADY = 0.75;

  @Override
  public Stream<UnaryOperator<Nuisance>> propose(List<Residual> bands) {
    Residual residual = bands.get(0);
    Nuisance nuisance = residual.nuisance;
    int columns = residual.problem.snapshots();
    if (columns < FEWEST_COLUMNS) {
      return Stream.empty();
    }
    // Each column counts by its precision.
    Matrix waveform = residual.problem.constant();
    if (nuisance.columnScales() != null) {
      waveform =
          waveform.withRowsScaled(
              Arrays.stream(nuisance.columnScales()).map(scale -> 1 / scale).toArray());
    }
    double ratio =
        residual.error().times(waveform).energy()
            / waveform.energy()
            / residual.freeRows()
            / residual.noiseLevel();
    if (ratio < 1
        || residual.rho * residual.freeRows() * (ratio - 1 - Math.log(ratio)) < Fault.penalty(1)
        || !isLine(residual, waveform)
        || holdsCarriers(residual, waveform)) {
      return Stream.empty();
    }
    Matrix mean = nuisance.withOffset(null).cleaned().times(waveform).scaled(1 / waveform.energy());
    return Stream.of(band -> band.withOffset(mean));
  }

  @Override
  public double logLikelihood(Residual band) {
    Matrix offset = band.nuisance.offset();
    if (offset == null) {
      return 0;
    }
    Matrix weighted = band.nuisance.rows().weighting().whiten(offset).scaled(1 / band.deviation());
    int columns = band.problem.snapshots();
    return band.logLikelihood(
        Fault.cost(columns * weighted.energy(), weighted.rows(), 1), weighted.rows());
  }

  @Override
  public double penalty(List<Nuisance> bands) {
    return bands.get(0).offset() == null ? 0 : Fault.penalty(1);
  }

  /**
   * Whether 0 Hz stands far above the next frequencies. The noise of a filtered stream is strong at
   * them all.
   */
  private static boolean isLine(Residual residual, Matrix waveform) {
    Matrix error = residual.error();
    int columns = error.columns();
    double step =
        2 * Math.PI / (residual.problem.root().isPresent() ? Condensed.STRETCHES : columns);
    Matrix beside =
        Matrix.beside(
            columns,
            IntStream.of(-2, -1, 1, 2)
                .mapToObj(
                    bin ->
                        Gains.applied(
                            Phasors.of(Phasors.unitGains(columns), j -> bin * step * j), waveform))
                .toList());
    return error.times(waveform).energy() > FAR * error.times(beside).energy() / beside.columns();
  }

  /**
   * Whether the mean column is plainly a signal and the only one, or steady sources explain it even
   * as a single snapshot.
   */
  private static boolean holdsCarriers(Residual residual, Matrix waveform) {
    Matrix unit = waveform.scaled(1 / waveform.norm());
    Matrix amplitudes = residual.amplitudes();
    double[] means = amplitudes.times(unit).rowEnergies();
    double[] energies = amplitudes.rowEnergies();
    long steady =
        IntStream.range(0, means.length).filter(k -> means[k] > STEADY * energies[k]).count();
    double whole = residual.data().times(unit).energy();
    int rows = residual.error().rows();
    double left = residual.error().times(unit).energy();
    double carried =
        IntStream.range(0, means.length)
            .mapToDouble(k -> means[k] > STEADY * energies[k] ? means[k] : 0)
            .sum();
    double gain =
        residual.rho
            * (residual.freeRows() - steady / 2.0)
            * Math.log(Math.min(whole, left + carried) / left);
    double fluctuation =
        (residual.data().energy() - whole)
            / rows
            / (residual.problem.snapshots() - 1)
            / residual.noiseLevel();
    boolean alone =
        steady == means.length
            || fluctuation < 1 + 4 / Math.sqrt(residual.freeRows() * residual.problem.snapshots());
    return (alone && whole > STEADY * STEADY * residual.data().energy())
        || (steady > 0 && gain > 1.5 * steady * Fault.penalty(rows));
  }
}
