package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.fbsbl.linalg.Matrix;

/**
 * Puts the fit in the place of missing, glitched and clipped samples, and fits again, until that
 * settles. This is expectation maximization, so it ends at the fit to the other samples alone.
 */
public final class Filling {
  private static final int MAX_ROUNDS = 60;

  /** Of one sample's noise. */
  private static final double SETTLED = 0.05;

  private Filling() {}

  /** Empty unless that gains. */
  public static Optional<Nuisance> refill(Residual residual) {
    Nuisance nuisance = residual.nuisance;
    Damage damage = nuisance.damage();
    BitSet unknown = nuisance.unknownCells();
    BitSet doubtful = (BitSet) damage.clipped().clone();
    doubtful.or(unknown);
    int[] kept = nuisance.rows().kept();
    int rows = damage.frame().rows();
    int[] cells =
        doubtful.stream().filter(cell -> !nuisance.rows().dropped().get(cell % rows)).toArray();
    int[] places =
        Arrays.stream(cells).map(cell -> Arrays.binarySearch(kept, cell % rows)).toArray();
    double[] units =
        Arrays.stream(cells)
            .mapToDouble(
                cell ->
                    residual.problem.scale()
                        * nuisance.columnScale(cell / rows)
                        * Math.sqrt(nuisance.rows().variance(cell % rows)))
            .toArray();
    Matrix filled = nuisance.filled().copy();
    Matrix data = residual.data().copy();
    Matrix error = residual.noise();
    double samples = residual.freeRows() * data.columns();
    for (int round = 0; round < MAX_ROUNDS; round++) {
      double moved = 0;
      for (int c = 0; c < cells.length; c++) {
        int i = cells[c] % rows;
        int j = cells[c] / rows;
        double re = filled.re(i, j) - units[c] * error.re(places[c], j);
        double im = filled.im(i, j) - units[c] * error.im(places[c], j);
        if (!unknown.get(cells[c])) {
          re = damage.restore(damage.frame().re(i, j), re);
          im = damage.restore(damage.frame().im(i, j), im);
        }
        double stepRe = (re - filled.re(i, j)) / units[c];
        double stepIm = filled.isComplex() ? (im - filled.im(i, j)) / units[c] : 0;
        data.add(places[c], j, stepRe, stepIm);
        filled.set(i, j, re, im);
        moved += stepRe * stepRe + stepIm * stepIm;
      }
      error = residual.noiseOf(data);
      if (moved < SETTLED * residual.level(error.energy(), samples)) {
        break;
      }
    }
    double profit =
        residual.rho
            * (residual.noise().energy() - error.energy())
            / residual.level(error.energy(), samples);
    return profit > Fault.SLIGHT
        ? Optional.of(nuisance.withSamples(filled, nuisance.glitches()))
        : Optional.empty();
  }
}
