package org.fbsbl.solver.fault;

import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;

/**
 * A constant in each row, such as a receiver's own DC. A carrier at 0 Hz is constant too, so the
 * mean column is first solved as a frame of its own, and only what that leaves is the offset.
 *
 * @param sources gives what the sources of a one-column frame add up to
 */
public record Offsets(UnaryOperator<Matrix> sources) implements Explanation {
  /** With fewer columns, their mean is most of the frame. */
  private static final int FEWEST_COLUMNS = 4;

  @Override
  public Optional<Proposal> propose(Inspection inspection, double bid) {
    Faults faults = inspection.faults;
    Residual residual = inspection.residual();
    int columns = residual.error.columns();
    if (columns < FEWEST_COLUMNS) {
      return Optional.empty();
    }
    // Each column counts by its precision.
    Matrix waveform =
        Matrix.vector(
            IntStream.range(0, columns).mapToDouble(j -> 1 / faults.columnScale(j)).toArray());
    double length = waveform.norm();
    waveform.scale(1 / length);
    if (profit(residual, residual.noise().times(waveform).energy()) <= bid) {
      return Optional.empty();
    }
    Matrix mean = faults.cleaned().times(waveform).scaled(1 / length);
    Matrix offset = mean.minus(sources.apply(mean));
    Matrix seen =
        faults.rows().weighting().whiten(offset).scaled(length / inspection.problem.scale());
    double energy = Math.min(seen.energy(), residual.noise().times(waveform).energy());
    return Optional.of(
        new Proposal(
            faults.withOffset(
                faults.offset() == null ? offset : faults.offset().minus(offset.scaled(-1))),
            profit(residual, energy)));
  }

  private static double profit(Residual residual, double energy) {
    int rest = residual.noiseWidth() - 1;
    double own = residual.level(energy, residual.freeRows);
    double noise =
        residual.level(
            residual.noise().energy() - energy, (double) residual.freeRows * Math.max(1, rest));
    double gain =
        (rest + 1) * Math.log(residual.noiseLevel()) - Math.log(own) - rest * Math.log(noise);
    return (own > noise ? residual.rho * residual.freeRows * gain : 0) - Explanation.price(1);
  }
}
