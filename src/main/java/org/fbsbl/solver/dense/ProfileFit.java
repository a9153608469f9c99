package org.fbsbl.solver.dense;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.FixedPoints;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.core.ToeplitzPosterior;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.PartialFourier;
import org.fbsbl.solver.noise.WeightedRows;

/**
 * A dense fit for a profile along a line, such as a channel's power over its delays. It starts from
 * the periodogram, so a few rounds do. With e = ‖x̂‖², d the weights that the data determine, and K
 * a local mean:
 *
 * <pre>
 *   v ← (e + b) / (d′ + 1),   b = (K(e/v) / K(d′))^1.4 / K(1/v),   d′ = d (1 + δ / (√J (1 + SNR)))
 * </pre>
 *
 * A flat profile is the same as white noise. The surcharge δ makes a level near the noise die out,
 * so the fit does not follow the noise. If the residual is then larger in the range than beside it,
 * that level was real, and the fit without δ is a rival.
 */
final class ProfileFit {
  // It stops between these, once the noise changes by less than the ratio. Later rounds gain
  // nothing on simulated or measured channels.
  private static final int FEWEST_ROUNDS = 4;
  private static final int MOST_ROUNDS = 8;
  private static final double SETTLED = 1.3;

  /** With two points to a lobe, about one lobe. Wider blurs sharp paths. */
  private static final Neighbourhood NEAR = new Neighbourhood(0.3);

  /** δ. More helps where few delays are filled, and less where the profile has a long tail. */
  private static final double SURCHARGE = 1.3;

  /** The scales move this much further than their fixed point asks, in the logarithm. */
  private static final double HASTE = 1.4;

  /**
   * The noise starts at this percentile of the periodogram. Too high is soon mended, too low is
   * not.
   */
  private static final double FLOOR_PERCENTILE = 30;

  /**
   * Gaps lift the periodogram's floor, so it is lowered by this power of the share of the rows that
   * are there.
   */
  private static final double LEAKAGE = 4;

  /** Of the noise. No variance falls below it. */
  private static final double FAINTEST = 1e-6;

  /** What learning the scales adds to the cost of the variances; set on simulated frames. */
  private static final double SCALE_COST = 0.75;

  private final Problem problem;
  private final Support support;

  private final double surcharge;

  private final double[] variances;
  private double noisePrecision;
  private Posterior posterior;

  private ProfileFit(Problem problem, double sparsePrecision, boolean keepsFloor) {
    this.problem = problem;
    support = Support.ofAllBlocks(problem);
    surcharge = keepsFloor ? 0 : SURCHARGE;
    double[] periodogram = NEAR.means(periodogram(problem));
    noisePrecision =
        Math.min(
            DenseFit.MAX_NOISE_PRECISION,
            Math.max(
                sparsePrecision,
                Math.pow(filled(), -LEAKAGE)
                    / StatUtils.percentile(periodogram, FLOOR_PERCENTILE)));
    // The square stands in for the rounds that would take the window's skirts away.
    variances =
        MathArrays.normalizeArray(
            keepsFloor ? periodogram : MathArrays.ebeMultiply(periodogram, periodogram),
            problem.rows());
    Arrays.setAll(variances, block -> Math.max(variances[block], FAINTEST / noisePrecision));
    posterior = posterior(support);
  }

  static DenseFit of(Problem problem, double sparsePrecision, int roundsAllowed) {
    DenseFit fit = run(new ProfileFit(problem, sparsePrecision, false), roundsAllowed);
    Matrix residual = fit.posterior().residual(0);
    double inRange = StatUtils.mean(problem.beams(residual)) * problem.rows() / residual.energy();
    if (!(inRange > 1 + 1 / Math.sqrt((double) problem.rows() * problem.snapshots()))) {
      return fit;
    }
    DenseFit withFloor = run(new ProfileFit(problem, sparsePrecision, true), roundsAllowed);

    return withFloor.score() > fit.score() ? withFloor : fit;
  }

  private static DenseFit run(ProfileFit fit, int roundsAllowed) {
    int rounds = 0;
    boolean finished = false;
    while (!finished && rounds < roundsAllowed) {
      double change = fit.posterior.settledNoisePrecision() / fit.noisePrecision;
      rounds++;
      finished =
          rounds == MOST_ROUNDS
              || (rounds >= FEWEST_ROUNDS && Math.max(change, 1 / change) < SETTLED);
      fit.update(finished);
    }
    double occam = DenseFit.occam(fit.posterior, fit.variances, NEAR.harmonicMeans(fit.variances));
    return new DenseFit(
        fit.posterior,
        fit.noisePrecision,
        rounds,
        finished,
        fit.posterior.logEvidence() - (1 + SCALE_COST) * occam);
  }

  /** The mean power of a unit column, under a sine window where the rows are a comb. */
  private static double[] periodogram(Problem problem) {
    Matrix y =
        problem
            .noise()
            .shape()
            .adjointTimes(
                problem.lanes().size() == 1 ? problem.lanes().get(0).data() : problem.data());
    PartialFourier comb = problem.design().comb().orElse(null);
    double[] energies;
    if (comb == null) {
      energies = problem.basis().operator().beams(y);
    } else {
      double[] window =
          Arrays.stream(comb.teeth())
              .mapToDouble(
                  tooth ->
                      Math.sqrt(2.0 / y.rows())
                          * Math.sin(Math.PI * (tooth + 1) / (comb.length() + 1)))
              .toArray();
      energies =
          comb.transform()
              .adjointTimes(new WeightedRows(comb.length(), comb.teeth(), window).adjointTimes(y))
              .rowEnergies();
    }
    return Arrays.stream(energies).map(energy -> energy / problem.snapshots() + 1e-30).toArray();
  }

  private void update(boolean last) {
    int snapshots = problem.snapshots();
    double[] levels = NEAR.means(variances);
    double density = noisePrecision * pointsPerRow();
    double[] energies = new double[variances.length];
    double[] determined = new double[variances.length];
    for (int member = 0; member < support.count(); member++) {
      int block = support.atom(member).block();
      energies[block] = posterior.meanEnergy(member);
      determined[block] =
          posterior.determined(member)
              * (1 + surcharge / Math.sqrt(snapshots) / (1 + density * levels[block]));
    }
    double[] scales = NEAR.harmonicMeans(variances);
    double[] seen = NEAR.means(MathArrays.ebeDivide(energies, variances));
    double[] expected = NEAR.means(determined);
    noisePrecision = Math.min(DenseFit.MAX_NOISE_PRECISION, posterior.settledNoisePrecision());
    for (int block = 0; block < variances.length; block++) {
      double scale =
          scales[block] * Math.pow(seen[block] / (expected[block] + Double.MIN_NORMAL), HASTE);
      variances[block] =
          Math.max(FAINTEST / noisePrecision, (energies[block] + scale) / (determined[block] + 1));
    }
    posterior =
        posterior(
            last
                ? support.keeping(
                    member ->
                        variances[support.atom(member).block()] * noisePrecision
                            > 10 * DenseFit.NEGLIGIBLE)
                : support);
  }

  /** How many grid points share one of the rows' dimensions. */
  private double pointsPerRow() {
    Continuum line = problem.design().continuum().orElseThrow();
    return filled() * line.manifold().resolution()[0] / line.grid().steps()[0];
  }

  private Posterior posterior(Support members) {
    double[] ridges =
        members.atoms().stream()
            .mapToDouble(
                atom ->
                    Math.max(FixedPoints.MIN_RIDGE, 1 / (noisePrecision * variances[atom.block()])))
            .toArray();
    return ToeplitzPosterior.pays(members)
        ? new ToeplitzPosterior(members, ridges)
        : Posterior.withRidges(members, ridges);
  }

  /** The share of a comb's teeth that are rows. */
  private double filled() {
    return problem.design().comb().map(comb -> (double) problem.rows() / comb.length()).orElse(1.0);
  }
}
