package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.fault.Residual;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.NoiseShape;

/**
 * A search of a few columns whose noise is known, but which may also hold an error of unknown
 * level. It takes a further source only if that explains far more than a random error would.
 */
final class FactorSearch {
  /** How many sources a perfect array may need beyond those that the unknown level lets through. */
  private static final int MOST_ECHOES = 3;

  /** With more parameters than this share of the data, sources fit any error. */
  private static final double MOST_PARAMETERS = 0.6;

  /**
   * An error in the phases alone has half the freedom that the prices assume, and so passes them
   * more often.
   */
  private static final double CAUTION = 4;

  /** Of a second level, in log evidence. */
  private static final double LOPSIDED_PRICE = 1;

  private final Design design;
  private final NoiseShape shape;
  private final Matrix columns;
  private final double[] floors;
  private final Aim aim;
  private final Solution found;
  private final ActiveSet set;
  private final double[] levels;

  /**
   * @param floors the noise in one row of each column
   * @param assumed the same with the error, of which only the ratios count
   */
  FactorSearch(Problem frame, Matrix columns, double[] floors, double[] assumed, Aim aim) {
    design = frame.design().correlated(frame.design().blockCorrelation(), Correlation.NONE);
    shape = frame.noise().shape();
    this.columns = columns;
    this.floors = floors;
    this.aim = aim;
    int fitting = (int) (MOST_PARAMETERS * frame.rows() / rowsPerSource());
    Search search =
        search(
            assumed,
            Noise.UNKNOWN,
            aim.withFalseAlarm(aim.falseAlarm() / CAUTION)
                .withCounts(
                    aim.certain(), Math.min(aim.maxActive(), Math.max(aim.certain(), fitting))));
    found = search.locate(Repairs.straightened(search, search.run()));
    set = (ActiveSet) found.posterior();
    levels = levels(set, assumed);
  }

  Solution found() {
    return found;
  }

  /** What the sources leave of a column, in one row. */
  double level(int column) {
    return levels[column];
  }

  /**
   * Whether the noise alone explains that, or else a few echoes better than an error does.
   *
   * @param headStart what the echoes are given, in log evidence
   */
  boolean needsNoError(double headStart) {
    double freeRows = freeRows(set);
    double[] ratios = MathArrays.ebeDivide(levels, floors);
    double without = freeRows * StatUtils.sum(ratios);
    // Errors in the phases alone, or the gains alone, fill half the dimensions, which a pair of
    // echoes can mimic.
    double share =
        Residual.phaseShare(set.support().problem().data().minus(set.residual(0)), set.residual(0));
    double withError =
        Residual.ERROR_PRICE
            + Math.min(
                freeRows * cost(ratios, 1),
                LOPSIDED_PRICE
                    + freeRows * (cost(ratios, 2 * share) + cost(ratios, 2 - 2 * share)) / 2);
    int most = Math.min(set.count() + MOST_ECHOES, set.support().problem().rows() / 2);
    if (without <= withError || most <= set.count()) {
      return without <= withError;
    }
    Search exact =
        search(floors, Noise.UNKNOWN.withVariance(1), aim.withCounts(aim.certain(), most));
    exact.advance((members, next, bid) -> false);
    ActiveSet echoes = exact.current();
    double misfit =
        freeRows(echoes) * StatUtils.sum(MathArrays.ebeDivide(levels(echoes, floors), floors));
    // An echo pays the price of any source, and for a position and amplitudes that could have been
    // anything up to its own.
    int more = echoes.count() - set.count();
    double price =
        design.threshold(levels.length, Double.POSITIVE_INFINITY, aim.falseAlarm())
            + (levels.length + 0.5) * Math.log(without / levels.length / Math.max(1, more));
    return more > 0 && misfit + more * price < withError + headStart;
  }

  /**
   * Minus the log likelihood of one row of columns with these powers over their noise, each at its
   * own level.
   */
  private static double cost(double[] ratios, double factor) {
    return Arrays.stream(ratios)
        .map(ratio -> factor * ratio)
        .map(ratio -> ratio > 1 ? 1 + Math.log(ratio) : ratio)
        .sum();
  }

  private Search search(double[] variances, Noise noise, Aim goal) {
    Matrix scaled =
        columns.withColumnsScaled(
            Arrays.stream(variances).map(variance -> 1 / Math.sqrt(variance)).toArray());
    return new Search(new Problem(design, scaled, noise.withShape(shape, 0)), goal);
  }

  private double[] levels(ActiveSet fit, double[] variances) {
    double unit = Math.pow(fit.support().problem().scale(), 2) / freeRows(fit);
    return MathArrays.scale(
        unit, MathArrays.ebeMultiply(fit.residual(0).columnEnergies(), variances));
  }

  private double freeRows(ActiveSet fit) {
    return Math.max(0.5, fit.support().problem().rows() - fit.count() * rowsPerSource());
  }

  /** A coordinate is half a complex number, which the columns share. */
  private double rowsPerSource() {
    return design.blockSize(0)
        + design
            .continuum()
            .map(continuum -> 0.5 * continuum.domain().dimensions() / floors.length)
            .orElse(0.0);
  }
}
