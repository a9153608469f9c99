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
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.noise.Finding;

/** Puts the faults of a finished fit into the words of a {@link Finding}. */
public final class Diagnostician {

  // A column's power over the noise's.
  private static final double STRONG = 30;
  private static final double NOISE_ALONE = 1.5;

  private final Residual residual;
  private final Nuisance nuisance;
  private final Damage damage;
  private final Matrix listed;
  private final Matrix fit;
  private final double noise;
  private final List<Finding> found = new ArrayList<>();

  /** The posterior is the residual's. */
  public Diagnostician(Residual residual, Posterior posterior) {
    this.residual = residual;
    nuisance = residual.nuisance;
    damage = nuisance.damage();
    Support support = posterior.support();
    noise = residual.deviation();
    fit = residual.fit();
    listed =
        support.atoms().stream().allMatch(Atom::isListed)
            ? fit
            : support
                .signatures()
                .times(
                    residual
                        .amplitudes()
                        .withRowsScaled(
                            support.perColumn(
                                support.atoms().stream()
                                    .mapToDouble(atom -> atom.isListed() ? 1 : 0)
                                    .toArray(),
                                residual.problem.scale())));
  }

  /**
   * The columns that hold nothing but noise, beside others with a strong signal. Sources may pause,
   * but a channel does not.
   */
  public static List<Finding> columnsOfNoise(Residual residual) {
    Nuisance nuisance = residual.nuisance;
    double[] energies = residual.problem.data().columnEnergies();
    double noise = residual.problem.rows() * residual.variance;
    return StatUtils.max(energies) < STRONG * noise
        ? List.of()
        : IntStream.range(0, energies.length)
            .filter(
                j ->
                    energies[j] < NOISE_ALONE * noise
                        && nuisance.columnScale(j) == 1
                        && !nuisance.damage().silentColumns().get(j))
            .mapToObj(j -> Finding.of(Finding.Kind.DEAD_COLUMN, j, Double.NaN))
            .toList();
  }

  public List<Finding> list() {
    nuisance.rows().dropped().stream()
        .filter(
            row ->
                IntStream.range(0, fit.columns())
                    .anyMatch(j -> !damage.missing().get(row + j * fit.rows())))
        .forEach(row -> found.add(BadRows.sensor(residual, row).finding(row)));
    addGlitches();
    addColumns();
    Matrix offset = nuisance.offset();
    if (offset != null) {
      add(Finding.Kind.OFFSET, -1, offset.scaled(Math.sqrt(residual.problem.snapshots())));
    }
    if (nuisance.rows().baseline()) {
      add(
          Finding.Kind.BASELINE,
          -1,
          nuisance.rows().weighting().whiten(nuisance.cleaned().minus(fit)));
    }
    Matrix clipped = nuisance.filled().minus(damage.frame());
    if (damage.clipped().stream()
        .anyMatch(
            cell ->
                !nuisance.glitches().get(cell)
                    && clipped.block(cell % fit.rows(), 1, cell / fit.rows(), 1).norm()
                        > Fault.FAR * noise)) {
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
                nuisance.columnScales() == null
                    ? listed
                    : listed.withColumnsScaled(nuisance.columnScales()));
    damage.missing().stream()
        .forEach(cell -> error.set(cell % fit.rows(), cell / fit.rows(), 0, 0));
    return Math.pow(error.norm() / damage.frame().norm(), 2);
  }

  private void addGlitches() {
    Map<Integer, Double> byRow = new TreeMap<>();
    Map<Integer, Double> byColumn = new TreeMap<>();
    Matrix jumps = damage.frame().minus(nuisance.filled()).scaled(1 / noise);
    nuisance.unknownCells().stream()
        .filter(nuisance.glitches()::get)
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
      if (nuisance.columnScale(j) > 1) {
        found.add(Finding.of(Finding.Kind.NOISY_COLUMN, j, Math.pow(nuisance.columnScale(j), 2)));
      } else if (damage.silentColumns().get(j)) {
        found.add(Finding.of(Finding.Kind.DEAD_COLUMN, j, Double.NaN));
      }
    }
  }

  private void add(Finding.Kind kind, int index, Matrix part) {
    found.add(
        Finding.of(
            kind,
            index,
            Math.pow(part.norm() / noise, 2) / part.rows() / residual.problem.snapshots()));
  }
}
