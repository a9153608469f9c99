package org.fbsbl.solver.fault;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.noise.Finding;

/** Puts the faults of a finished fit into the words of a {@link Finding}. */
public final class Diagnostician {
  /** A row has less than this share of the signal's amplitude if it is dead. */
  private static final double DEAD = 0.4;

  // A column's power over the noise's.
  private static final double STRONG = 30;
  private static final double NOISE_ALONE = 1.5;

  private final Cleaning cleaning;
  private final Damage damage;
  private final Matrix listed;
  private final Matrix fit;
  private final double noise;
  private final List<Finding> found = new ArrayList<>();

  /** {@code noiseDeviation} is that of one sample, in the units of the posterior. */
  public Diagnostician(Cleaning cleaning, Posterior posterior, double noiseDeviation) {
    this.cleaning = cleaning;
    damage = cleaning.damage();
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

  /**
   * The columns that hold nothing but noise, beside others with a strong signal. Sources may pause,
   * but a channel does not.
   */
  public static List<Finding> columnsOfNoise(
      Problem problem, Cleaning cleaning, double noiseDeviation) {
    double[] energies = problem.data().columnEnergies();
    double noise = problem.rows() * noiseDeviation * noiseDeviation;
    return StatUtils.max(energies) < STRONG * noise
        ? List.of()
        : IntStream.range(0, energies.length)
            .filter(
                j ->
                    energies[j] < NOISE_ALONE * noise
                        && cleaning.columnScale(j) == 1
                        && !cleaning.damage().silentColumns().get(j))
            .mapToObj(j -> Finding.of(Finding.Kind.DEAD_COLUMN, j, Double.NaN))
            .toList();
  }

  public List<Finding> list() {
    cleaning.rows().dropped().stream().forEach(this::addRow);
    addGlitches();
    addColumns();
    Matrix offset = cleaning.offset();
    if (offset != null) {
      add(Finding.Kind.OFFSET, -1, offset);
    }
    if (cleaning.rows().baseline()) {
      add(
          Finding.Kind.BASELINE,
          -1,
          cleaning.rows().weighting().whiten(cleaning.cleaned().minus(fit)));
    }
    Matrix clipped = cleaning.filled().minus(damage.frame());
    if (damage.clipped().stream()
        .anyMatch(
            cell ->
                !cleaning.glitches().get(cell)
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
                cleaning.columnScales() == null
                    ? listed
                    : listed.withColumnsScaled(cleaning.columnScales()));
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
    Matrix jumps = damage.frame().minus(cleaning.filled()).scaled(1 / noise);
    cleaning.unknownCells().stream()
        .filter(cleaning.glitches()::get)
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
      if (cleaning.columnScale(j) > 1) {
        found.add(Finding.of(Finding.Kind.NOISY_COLUMN, j, Math.pow(cleaning.columnScale(j), 2)));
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
