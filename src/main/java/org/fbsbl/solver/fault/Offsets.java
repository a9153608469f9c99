package org.fbsbl.solver.fault;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;

/**
 * A constant in each row, such as a receiver's own DC. A carrier at 0 Hz is constant too, so the
 * mean column is first solved as a frame of its own, and only what that leaves is the offset.
 *
 * @param sources gives what the sources add up to in a column that is the mean of so many
 */
public record Offsets(BiFunction<Matrix, Double, Matrix> sources) implements Explanation {
  /** With fewer columns, their mean is most of the frame. */
  private static final int FEWEST_COLUMNS = 4;

  @Override
  public boolean isBroad() {
    return true;
  }

  @Override
  public Optional<Proposal> propose(Inspection inspection, double bid) {
    Cleaning cleaning = inspection.cleaning;
    Residual residual = inspection.residual();
    int columns = residual.error.columns();
    if (columns < FEWEST_COLUMNS) {
      return Optional.empty();
    }
    // Each column counts by its precision.
    Matrix waveform =
        Matrix.vector(
            IntStream.range(0, columns).mapToDouble(j -> 1 / cleaning.columnScale(j)).toArray());
    double length = waveform.norm();
    waveform.scale(1 / length);
    if (profit(inspection, residual.noise().times(waveform).energy()) <= bid) {
      return Optional.empty();
    }
    Matrix mean = cleaning.cleaned().times(waveform).scaled(1 / length);
    Matrix offset = mean.minus(sources.apply(mean, length * length));
    Matrix seen =
        cleaning.rows().weighting().whiten(offset).scaled(length / inspection.problem.scale());
    double energy = Math.min(seen.energy(), residual.noise().times(waveform).energy());
    return Optional.of(
        new Proposal(
            cleaning.withOffset(
                cleaning.offset() == null ? offset : cleaning.offset().minus(offset.scaled(-1))),
            profit(inspection, energy)));
  }

  private static double profit(Inspection inspection, double energy) {
    Residual residual = inspection.residual();
    int rest = residual.noiseWidth() - 1;
    double own = residual.level(energy, residual.freeRows);
    double noise =
        residual.level(
            residual.noise().energy() - energy, (double) residual.freeRows * Math.max(1, rest));
    double gain =
        (rest + 1) * Math.log(residual.noiseLevel()) - Math.log(own) - rest * Math.log(noise);
    return (own > noise ? residual.rho * inspection.independentRows() * gain : 0)
        - Explanation.price(1);
  }
}
