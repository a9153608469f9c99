package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.BitSet;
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

  /** The profit is by how much the samples moved, in units of the noise. */
  public static Explanation.Proposal refill(Inspection inspection) {
    Faults faults = inspection.faults;
    Damage damage = faults.damage();
    Residual residual = inspection.residual();
    BitSet unknown = faults.unknownCells();
    BitSet doubtful = (BitSet) damage.clipped().clone();
    doubtful.or(unknown);
    int[] kept = faults.rows().kept();
    int rows = damage.frame().rows();
    int[] cells =
        doubtful.stream().filter(cell -> !faults.rows().dropped().get(cell % rows)).toArray();
    int[] places =
        Arrays.stream(cells).map(cell -> Arrays.binarySearch(kept, cell % rows)).toArray();
    double[] units =
        Arrays.stream(cells)
            .mapToDouble(
                cell ->
                    inspection.problem.scale()
                        * faults.columnScale(cell / rows)
                        * Math.sqrt(faults.rows().variance(cell % rows)))
            .toArray();
    Matrix filled = faults.filled().copy();
    Matrix data = residual.data.copy();
    Matrix error = residual.error;
    double samples = (double) residual.freeRows * data.columns();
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
      error = data.minus(residual.basis().times(residual.basis().adjointTimes(data)));
      if (moved < SETTLED * residual.level(error.energy(), samples)) {
        break;
      }
    }
    double profit =
        residual.rho
            * (residual.error.energy() - error.energy())
            / residual.level(error.energy(), samples);
    return new Explanation.Proposal(faults.withSamples(filled, faults.glitches()), profit);
  }
}
