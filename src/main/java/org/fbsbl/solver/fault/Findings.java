package org.fbsbl.solver.fault;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.noise.Finding;

/** Puts the faults of a finished fit into the words of a {@link Finding}. */
public final class Findings {
  /** A row has less than this share of the signal's amplitude if it is dead. */
  private static final double DEAD = 0.4;

  /** An offset is a row's own if this share of it lies there. */
  private static final double OWN = 0.8;

  private final Faults faults;
  private final Damage damage;
  private final Matrix listed;
  private final Matrix fit;
  private final double noise;
  private final List<Finding> found = new ArrayList<>();

  /** {@code noiseDeviation} is that of one sample, in the units of the posterior. */
  public Findings(Faults faults, Posterior posterior, double noiseDeviation) {
    this.faults = faults;
    damage = faults.damage();
    Support support = posterior.support();
    Problem problem = support.problem();
    noise = noiseDeviation * problem.scale();
    Matrix weights = problem.bySnapshot(posterior.weights()).scaled(problem.scale());
    Matrix signatures = support.signatures();
    fit = signatures.times(weights);
    listed =
        support.atoms().stream().allMatch(Atom::isListed)
            ? fit
            : signatures.times(
                weights.withRowsScaled(
                    support.perColumn(
                        support.atoms().stream()
                            .mapToDouble(atom -> atom.isListed() ? 1 : 0)
                            .toArray(),
                        1)));
  }

  public List<Finding> list() {
    faults.rows().dropped().stream().forEach(this::addRow);
    addGlitches();
    addColumns();
    Matrix offset = faults.offset();
    if (offset != null) {
      add(Finding.Kind.OFFSET, -1, offset);
      IntStream.range(0, offset.rows())
          .filter(row -> offset.rowRange(row, 1).norm() > Math.sqrt(OWN) * offset.norm())
          .forEach(row -> add(Finding.Kind.WRONG_ROW, row, offset.rowRange(row, 1)));
    }
    if (faults.rows().baseline()) {
      add(Finding.Kind.BASELINE, -1, faults.rows().weighting().whiten(faults.cleaned().minus(fit)));
    }
    Matrix clipped = faults.filled().minus(damage.frame());
    if (damage.clipped().stream()
        .anyMatch(
            cell ->
                !faults.glitches().get(cell)
                    && clipped.block(cell % fit.rows(), 1, cell / fit.rows(), 1).norm()
                        > Explanation.FAR * noise)) {
      add(Finding.Kind.CLIPPING, -1, clipped);
    }
    Matrix outside = fit.minus(listed);
    if (outside.norm() > 0) {
      add(Finding.Kind.OUTSIDER, -1, outside);
    }
    return found;
  }

  /**
   * ‖Y − Φ X̂‖² / ‖Y‖² of the frame as it came, over the samples that it has, by the listed blocks.
   */
  public double residual() {

    Matrix error =
        damage
            .frame()
            .minus(
                faults.columnScales() == null
                    ? listed
                    : listed.adjoint().withRowsScaled(faults.columnScales()).adjoint());
    damage.missing().stream()
        .forEach(cell -> error.set(cell % fit.rows(), cell / fit.rows(), 0, 0));
    return Math.pow(error.norm() / damage.frame().norm(), 2);
  }

  /** By the gain g with which the row has the fit, and by what is left beside that. */
  private void addRow(int row) {
    Matrix own = damage.frame().rowRange(row, 1).adjoint().scaled(1 / noise);
    Matrix expected = fit.rowRange(row, 1).adjoint().scaled(1 / noise);
    int columns = own.rows();
    if (IntStream.range(0, columns).allMatch(j -> damage.missing().get(row + j * fit.rows()))) {
      return;
    }
    Matrix gain = expected.adjointTimes(own).scaled(1 / (expected.energy() + Double.MIN_NORMAL));
    double rest = own.minus(expected.times(gain)).energy() / Math.max(1, columns - 1);
    Finding.Kind kind =
        rest > Explanation.FAR
            ? Finding.Kind.NOISY_ROW
            : gain.norm() < DEAD
                ? Finding.Kind.DEAD_ROW
                : gain.minus(Matrix.vector(-1)).norm() < DEAD
                    ? Finding.Kind.INVERTED_ROW
                    : Finding.Kind.WRONG_ROW;
    found.add(
        Finding.of(
            kind,
            row,
            kind == Finding.Kind.NOISY_ROW
                ? rest
                : kind == Finding.Kind.WRONG_ROW
                    ? own.minus(expected).energy() / columns
                    : Double.NaN));
  }

  private void addGlitches() {
    Map<Integer, Double> byRow = new TreeMap<>();
    Map<Integer, Double> byColumn = new TreeMap<>();
    Matrix jumps = damage.frame().minus(faults.filled()).scaled(1 / noise);
    faults.unknownCells().stream()
        .filter(faults.glitches()::get)
        .forEach(
            cell -> {
              double power = jumps.power(cell % fit.rows(), cell / fit.rows());
              byRow.merge(cell % fit.rows(), power, Math::max);
              byColumn.merge(cell / fit.rows(), power, Math::max);
            });
    byRow.forEach((row, power) -> found.add(Finding.of(Finding.Kind.GLITCHED_ROW, row, power)));
    byColumn.forEach(
        (column, power) -> found.add(Finding.of(Finding.Kind.GLITCHED_COLUMN, column, power)));
  }

  private void addColumns() {
    for (int j = 0; j < fit.columns(); j++) {
      if (faults.columnScale(j) > 1) {
        found.add(Finding.of(Finding.Kind.NOISY_COLUMN, j, Math.pow(faults.columnScale(j), 2)));
      } else if (damage.silentColumns().get(j)) {
        found.add(Finding.of(Finding.Kind.DEAD_COLUMN, j, Double.NaN));
      }
    }
  }

  private void add(Finding.Kind kind, int index, Matrix part) {
    found.add(
        Finding.of(kind, index, Math.pow(part.norm() / noise, 2) / part.rows() / part.columns()));
  }
}
