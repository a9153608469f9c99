package org.fbsbl.solver.fault;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.noise.RowNoise;

/** The kinds of fault that a frame may have. */
public final class FaultCatalog {
  /**
   * In log evidence. The residual of a channel may hold dense multipath, whose peaks must not pass
   * for faults; and a fault that gains less than this hardly adds to the error.
   */
  private static final double DIFFUSE_SURCHARGE = 8;

  /** A power over the mean that is worth a guess: two standard deviations. */
  private static final double HINT = 4;

  private FaultCatalog() {}

  public static List<Fault> ofOneBand(Problem problem, Goal goal, NoiseModel model) {
    if (model == NoiseModel.WHITE) {
      return List.of();
    }
    boolean mayBeDiffuse = goal == Goal.RECONSTRUCT && problem.design().continuum().isPresent();
    double surcharge = mayBeDiffuse ? DIFFUSE_SURCHARGE : 0;
    boolean auto = model == NoiseModel.AUTO;
    List<Fault> faults = new ArrayList<>(List.of(new BadRows(auto, surcharge)));
    if (problem.root().isEmpty()) {
      faults.addAll(List.of(new BadColumns(), new Glitches(surcharge)));
    }
    faults.add(new Baseline());
    if (goal == Goal.DETECT && problem.constant().norm() > 0) {
      faults.add(new Offsets());
    }
    // Dense multipath is correlated between rows, and in few columns also uneven.
    if (model == NoiseModel.UNEQUAL
        || (auto && !(mayBeDiffuse && problem.snapshots() < UnequalNoise.FEW_COLUMNS))) {
      faults.add(new UnequalNoise(!auto, surcharge));
    }
    if (model == NoiseModel.DIFFUSE || (auto && !mayBeDiffuse)) {
      faults.add(new CorrelatedNoise(!auto));
    }
    return faults;
  }

  /** A start for a shape of noise that the user has asked for. */
  public static Nuisance shaped(Nuisance band, NoiseModel model) {
    RowNoise rows = band.rows();
    return band.withRows(
        model == NoiseModel.UNEQUAL
            ? rows.withVariances(RowNoise.ones(rows.rows()).rowMajorRe())
            : model == NoiseModel.DIFFUSE && band.original().design().diffuse().isPresent()
                ? rows.withCorrelation(CorrelatedNoise.field(band, 0.5))
                : rows);
  }

  /** Without the rows and the baseline that stand out a little, if any do. */
  public static Optional<Nuisance> likeliest(Residual residual) {
    RowNoise present = residual.nuisance.rows();
    RowNoise guess =
        present.withBaseline(
            present.baseline()
                || (Baseline.ratio(residual) > HINT && !Baseline.isABlock(residual.problem)));
    double[] energies = residual.under(guess).error().rowEnergies();
    double bar = HINT * StatUtils.mean(energies);
    int[] kept = present.kept();
    BitSet loud = new BitSet();
    for (int row : Ranking.largest(energies, kept.length / 10, row -> energies[row] > bar)) {
      loud.set(kept[row]);
    }
    return loud.isEmpty() && guess.baseline() == present.baseline()
        ? Optional.empty()
        : Optional.of(residual.nuisance.withRows(guess).without(loud));
  }

  /** Those that all bands share. */
  public static List<Fault> ofSensors(NoiseModel model) {
    return switch (model) {
      case WHITE -> List.of();
      case GIVEN -> List.of(new BadRows(false, 0));
      case UNEQUAL -> List.of(new BadRows(false, 0), new UnequalNoise(true, 0));
      case DIFFUSE -> List.of(new BadRows(false, 0), new CorrelatedNoise(true));
      case AUTO ->
          List.of(new BadRows(true, 0), new UnequalNoise(false, 0), new CorrelatedNoise(false));
    };
  }
}
