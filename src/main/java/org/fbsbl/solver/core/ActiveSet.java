package org.fbsbl.solver.core;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * The blocks in the model, their ridges, and for each lane a factor of A = Ψ_Aᴴ Ψ_A + diag(α).
 * Adding or removing a block updates the factor. Immutable, so a search can try a step and drop it.
 */
public final class ActiveSet implements Posterior {
  /**
   * Below this share of ‖Y‖², or of ‖X̂‖², the Gram form of the misfit has lost half its digits.
   */
  private static final double CANCELLATION = 1e-7;

  private final Problem problem;
  private final Support support;
  private final double[] ridges;
  private final InverseFactor[] factors;
  private final @Nullable Matrix[] whitened;
  private final @Nullable Matrix[] weights;
  private final @Nullable Matrix[] residuals;
  private final @Nullable BlockEvidence[] evidences;

  private double misfit = Double.NaN;
  private double complexity = Double.NaN;

  /**
   * An atom outside the set, with what it takes to judge it and to add it.
   *
   * @param overlaps Z = Vᴴ Ψ_Aᴴ Ψᵢ for each lane
   * @param schurs P = Ψᵢᴴ Ψᵢ − Zᴴ Z for each lane
   */
  public record Candidate(Atom atom, Matrix[] overlaps, Matrix[] schurs, BlockEvidence evidence) {}

  private ActiveSet(Support support, double[] ridges, IntFunction<InverseFactor> factorOfLane) {
    this.support = support;
    this.ridges = ridges;
    problem = support.problem();
    factors = new InverseFactor[problem.lanes().size()];
    Arrays.setAll(factors, factorOfLane);
    whitened = new Matrix[factors.length];
    weights = new Matrix[factors.length];
    residuals = new Matrix[factors.length];
    evidences = new BlockEvidence[ridges.length];
  }

  public static ActiveSet empty(Problem problem) {
    InverseFactor none = InverseFactor.empty(problem.hasComplexColumns());
    return new ActiveSet(new Support(problem, List.of()), new double[0], lane -> none);
  }

  /** Factors afresh. */
  public static ActiveSet of(Support support, double[] ridges) {
    if (support.count() == 0) {
      return empty(support.problem());
    }
    List<Lane> lanes = support.problem().lanes();
    return new ActiveSet(
        support,
        ridges,
        lane ->
            InverseFactor.of(
                support.gram(), support.perColumn(ridges, 1 / lanes.get(lane).variance())));
  }

  /** The statistics P = Ψᵢᴴ C⁻¹ Ψᵢ and r = Ψᵢᴴ C⁻¹ Y of an atom that is not in the set. */
  public Candidate probe(Atom atom) {
    return probe(atom, 0);
  }

  /**
   * The same, but a P that is almost diagonal passes for diagonal in the evidence, which saves its
   * eigenvalues. Adding the candidate stays exact.
   *
   * @param coupling the most energy beside the diagonal for that, as a share of all
   */
  public Candidate probe(Atom atom, double coupling) {
    Matrix gram = atom.gramWith(support);
    Matrix[] overlaps = new Matrix[factors.length];
    Matrix[] schurs = new Matrix[factors.length];
    BlockEvidence evidence = new BlockEvidence(factors.length * atom.size());
    for (int lane = 0; lane < factors.length; lane++) {
      overlaps[lane] = factors[lane].whiten(gram);
      schurs[lane] = atom.gram();
      schurs[lane].addAdjointProduct(-1, overlaps[lane], overlaps[lane]);
      Matrix correlation = atom.matched(lane);
      correlation.addAdjointProduct(-1, overlaps[lane], whitened(lane));
      Eigen eigen = Eigen.roughly(schurs[lane], correlation, coupling);
      for (int i = 0; i < atom.size(); i++) {
        evidence.add(problem.lanes().get(lane), eigen.values()[i], eigen.rotated().rowEnergy(i, 1));
      }
    }
    return new Candidate(atom, overlaps, schurs, evidence);
  }

  /** The same for a member, from its posterior: Σᵢ = (P + α)⁻¹ and x̂ᵢ = Σᵢ r. */
  public BlockEvidence evidence(int member) {
    BlockEvidence evidence = evidences[member];
    if (evidence == null) {
      int size = support.atom(member).size();
      evidence = new BlockEvidence(factors.length * size);
      for (int lane = 0; lane < factors.length; lane++) {
        Lane columns = problem.lanes().get(lane);
        Eigen eigen =
            Eigen.of(
                covariance(lane, member), weights(lane).rowRange(support.offset(member), size));
        for (int i = 0; i < size; i++) {
          double total = 1 / eigen.values()[i];
          double precision = total - ridges[member] / columns.variance();
          evidence.add(
              columns,
              precision > CANCELLATION * total ? precision : 0,
              eigen.rotated().rowEnergy(i, 1) * total * total);
        }
      }
      evidences[member] = evidence;
    }
    return evidence;
  }

  /** The set with a candidate that it has probed; itself for an infinite ridge. */
  public ActiveSet with(Candidate candidate, double ridge) {
    if (ridge == Double.POSITIVE_INFINITY) {
      return this;
    }
    double[] more = Arrays.copyOf(ridges, ridges.length + 1);
    more[ridges.length] = ridge;
    return new ActiveSet(
        support.with(candidate.atom()),
        more,
        lane ->
            factors[lane].bordered(
                candidate.overlaps()[lane],
                InverseFactor.of(
                    candidate.schurs()[lane], ridge / problem.lanes().get(lane).variance())));
  }

  public ActiveSet without(int member) {
    double[] fewer = Arrays.copyOf(ridges, ridges.length - 1);
    System.arraycopy(ridges, member + 1, fewer, member, fewer.length - member);
    return new ActiveSet(
        support.without(member),
        fewer,
        lane -> factors[lane].without(support.offset(member), support.atom(member).size()));
  }

  /** The same γ under a noise precision that has grown by {@code factor}. */
  public ActiveSet withNoisePrecisionTimes(double factor) {
    double[] rescaled = new double[ridges.length];
    Arrays.setAll(rescaled, member -> Math.max(ridges[member] / factor, FixedPoints.MIN_RIDGE));
    return of(support, rescaled);
  }

  public int count() {
    return ridges.length;
  }

  public double[] ridges() {
    return ridges;
  }

  public InverseFactor factor(int lane) {
    return factors[lane];
  }

  /** The λ of the largest evidence for these ridges. */
  public double noisePrecision() {
    return problem.level().precision(misfit());
  }

  @Override
  public double complexity() {
    if (Double.isNaN(complexity)) {
      complexity = 0;
      for (int lane = 0; lane < factors.length; lane++) {
        Lane columns = problem.lanes().get(lane);
        double logDeterminant = factors[lane].logDeterminant();
        for (int member = 0; member < count(); member++) {
          logDeterminant -=
              support.atom(member).size() * Math.log(ridges[member] / columns.variance());
        }
        complexity += columns.snapshots() * logDeterminant;
      }
    }
    return complexity;
  }

  @Override
  public Matrix residual(int lane) {
    Matrix residual = residuals[lane];
    if (residual == null) {
      residual = Posterior.super.residual(lane);
      residuals[lane] = residual;
    }
    return residual;
  }

  @Override
  public Support support() {
    return support;
  }

  @Override
  public double ridge(int member) {
    return ridges[member];
  }

  @Override
  public Matrix weights(int lane) {
    Matrix mean = weights[lane];
    if (mean == null) {
      mean = factors[lane].times(whitened(lane));
      weights[lane] = mean;
    }
    return mean;
  }

  @Override
  public Matrix covariance(int lane, int member) {
    return factors[lane].inverseBlock(support.offset(member), support.atom(member).size());
  }

  @Override
  public double[] variances(int lane, int member) {
    double[] diagonal = factors[lane].inverseDiagonal();
    return Arrays.copyOfRange(diagonal, support.offset(member), support.offset(member + 1));
  }

  @Override
  public double determined(int member) {
    int size = support.atom(member).size();
    double sum = 0;
    for (int lane = 0; lane < factors.length; lane++) {
      Lane columns = problem.lanes().get(lane);
      double trace = factors[lane].inverseTrace(support.offset(member), size);
      sum += columns.snapshots() * (size - ridges[member] / columns.variance() * trace);
    }
    return sum;
  }

  @Override
  public double residualEnergy() {
    double energy = misfit() - priorMisfit();
    return energy > CANCELLATION * problem.energy() ? energy : Posterior.super.residualEnergy();
  }

  @Override
  public double misfit() {
    if (Double.isNaN(misfit)) {
      misfit = problem.energy();
      for (int lane = 0; lane < factors.length; lane++) {
        misfit -= whitened(lane).energy();
      }
      if (misfit < smallestAccurate()) {
        misfit = Posterior.super.residualEnergy() + priorMisfit();
      }
    }
    return misfit;
  }

  private double smallestAccurate() {
    return CANCELLATION * Math.max(problem.energy(), weights(0).energy());
  }

  private double priorMisfit() {
    double sum = 0;
    for (int member = 0; member < count(); member++) {
      sum += ridges[member] * meanEnergy(member);
    }
    return sum;
  }

  /** z = Vᴴ Ψ_Aᴴ Y. */
  public Matrix whitened(int lane) {
    Matrix z = whitened[lane];
    if (z == null) {
      z = factors[lane].whiten(support.matched(lane));
      whitened[lane] = z;
    }
    return z;
  }
}
