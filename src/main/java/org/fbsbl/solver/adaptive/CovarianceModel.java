package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.KroneckerOperator;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.manifold.Continuum;
import org.jspecify.annotations.Nullable;

/**
 * Uncorrelated sources in white noise, C = Σ p a aᴴ + σ² I, against a frame's sample covariance R:
 * stochastic maximum likelihood, by Fisher scoring (Ottersten, Stoica and Roy, 1998). With each
 * matrix whitened by C and stacked into a column, the slopes B of C give
 *
 * <pre>   slope  J Re Bᴴ (R − C),   information  J Re Bᴴ B   </pre>
 *
 * <p>The parameters are each source's power and coordinates, and then σ². Immutable.
 */
final class CovarianceModel {

  /** Of the frame's power. */
  private static final double LEAST_NOISE = 1e-6;

  final Problem problem;
  final List<FreeAtom> atoms;
  final double[] powers;
  final double noise;
  private final InverseFactor factor;
  private final Matrix whitened;
  private @Nullable Matrix slopes;

  CovarianceModel(Problem problem, List<FreeAtom> atoms, double[] powers, double noise) {
    this.problem = problem;
    this.atoms = atoms;
    this.powers = powers;
    this.noise =
        problem.level().isKnown() ? 1 / problem.level().precision(0) : Math.max(LEAST_NOISE, noise);
    Matrix root =
        new Support(problem, atoms)
            .columns()
            .withColumnsScaled(Arrays.stream(powers).map(Math::sqrt).toArray());
    factor =
        InverseFactor.of(
            Matrix.ofColumns(root, 0, root.columns(), true).adjoint().gram(), this.noise);
    whitened = factor.whiten(problem.lanes().get(0).data());
  }

  double logLikelihood() {
    return -problem.snapshots() * factor.logDeterminant() - whitened.energy();
  }

  int parameters() {
    return atoms.size() * width() + 1;
  }

  /** Until a step gains less than a tolerance. A source whose power reaches 0 leaves. */
  CovarianceModel refitted(double tolerance) {
    CovarianceModel model = this;
    for (int step = 0; step < RidgeFit.MAX_ROUNDS; step++) {
      CovarianceModel next = model.step();
      double gain = next.logLikelihood() - model.logLikelihood();
      boolean same = next.atoms.size() == model.atoms.size();
      model = next;
      if (same && !(gain > tolerance)) {
        break;
      }
    }
    return model;
  }

  CovarianceModel with(FreeAtom atom) {
    Matrix column = factor.whiten(atom.columns());
    double[] more = Arrays.copyOf(powers, powers.length + 1);
    more[powers.length] = Math.max(LEAST_NOISE * noise, (beam(column) - 1) / column.energy());
    return new CovarianceModel(
        problem, Stream.concat(atoms.stream(), Stream.of(atom)).toList(), more, noise);
  }

  CovarianceModel without(int source) {
    int[] kept = IntStream.range(0, powers.length).filter(k -> k != source).toArray();
    return new CovarianceModel(
        problem,
        Arrays.stream(kept).mapToObj(atoms::get).toList(),
        Arrays.stream(kept).mapToDouble(k -> powers[k]).toArray(),
        noise);
  }

  /** aᴴ C⁻¹ R C⁻¹ a / aᴴ C⁻¹ a at each point of a grid, which is 1 where nothing is missing. */
  double[] scan(Design design) {
    Function<Matrix, double[]> beams =
        columns ->
            design
                .basis()
                .operator()
                .beams(problem.noise().shape().adjointTimes(factor.times(columns)));
    return MathArrays.ebeDivide(
        beams.apply(whitened.scaled(1 / Math.sqrt(problem.snapshots()))),
        beams.apply(Matrix.identity(problem.rows(), true)));
  }

  /**
   * What each of some further sources would gain once all others have made room: Rao's score test.
   */
  double[] prospects(List<FreeAtom> candidates) {
    InverseFactor information = information();
    Matrix error = error();
    return candidates.stream()
        .map(atom -> factor.whiten(atom.columns()))
        .map(column -> outer(column, column))
        .mapToDouble(
            slope -> {
              double rise = Math.max(0, Entries.inner(slope, error));
              double shared =
                  problem.snapshots()
                      * information.whiten(real(slopes().adjointTimes(slope))).energy();
              return problem.snapshots()
                  * rise
                  * rise
                  / 2
                  / Math.max(1e-6 * slope.energy(), slope.energy() - shared);
            })
        .toArray();
  }

  /** For each source, the Cramér–Rao bounds of its power and its coordinates, as deviations. */
  double[][] deviations() {
    double[] all = Arrays.stream(information().inverseDiagonal()).map(Math::sqrt).toArray();
    return IntStream.range(0, powers.length)
        .mapToObj(k -> Arrays.copyOfRange(all, k * width(), (k + 1) * width()))
        .toArray(double[][]::new);
  }

  private CovarianceModel step() {
    InverseFactor information = information();
    double[] step = information.times(information.whiten(gradient())).rowMajorRe();
    double scale =
        Math.min(1, step[step.length - 1] < 0 ? 0.9 * noise / -step[step.length - 1] : 1);
    for (int k = 0; k < powers.length; k++) {
      scale =
          Math.min(
              scale,
              Continuum.LONGEST_STEP
                  / Continuum.lobes(offset(step, k, 1), atoms.get(k).continuum().resolution()));
    }
    for (int i = 0; i < Newton.HALVINGS; i++, scale /= 2) {
      List<FreeAtom> moved = new ArrayList<>();
      double[] changed = new double[powers.length];
      for (int k = 0; k < powers.length; k++) {
        double power = powers[k] + scale * step[k * width()];
        if (power > 0) {
          changed[moved.size()] = power;
          moved.add(atoms.get(k).moved(offset(step, k, scale)));
        }
      }
      CovarianceModel trial =
          new CovarianceModel(
              problem,
              moved,
              Arrays.copyOf(changed, moved.size()),
              noise + scale * step[step.length - 1]);
      if (trial.logLikelihood() > logLikelihood()) {
        return trial;
      }
    }
    return this;
  }

  private double[] offset(double[] step, int source, double scale) {
    return MathArrays.scale(
        scale, Arrays.copyOfRange(step, source * width() + 1, (source + 1) * width()));
  }

  private Matrix gradient() {
    return real(slopes().adjointTimes(error())).scaled(problem.snapshots());
  }

  /**
   * With a prior that is as wide as a lobe, or as the parameter itself, for what the frame leaves
   * open.
   */
  private InverseFactor information() {
    double[] prior = new double[parameters()];
    for (int k = 0; k < powers.length; k++) {
      double[] lobes = atoms.get(k).continuum().resolution();
      prior[k * width()] = 1 / Math.pow(powers[k] + noise, 2);
      for (int i = 0; i < lobes.length; i++) {
        prior[k * width() + 1 + i] = 1 / (lobes[i] * lobes[i]);
      }
    }
    prior[prior.length - 1] = (problem.level().isKnown() ? 1e30 : 1) / (noise * noise);
    return InverseFactor.of(real(slopes().gram()).scaled(problem.snapshots()), prior);
  }

  private Matrix slopes() {
    if (slopes == null) {
      List<Matrix> columns = new ArrayList<>();
      for (int k = 0; k < powers.length; k++) {
        Matrix tangent = factor.whiten(atoms.get(k).tangent());
        Matrix column = tangent.columnRange(0, 1);
        columns.add(outer(column, column));
        for (int i = 1; i < width(); i++) {
          Matrix slope = tangent.columnRange(i, 1).scaled(powers[k]);
          columns.add(outer(slope, column).minus(outer(column, slope).scaled(-1)));
        }
      }
      Matrix white = factor.whiten(Matrix.identity(problem.rows(), true));
      columns.add(outer(white, white));
      slopes = Matrix.beside(problem.rows() * problem.rows(), columns);
    }
    return slopes;
  }

  private Matrix error() {
    Matrix identity = Matrix.identity(problem.rows(), true);
    return outer(whitened, whitened)
        .scaled(1.0 / problem.snapshots())
        .minus(outer(identity, identity));
  }

  private double beam(Matrix column) {
    return whitened.adjointTimes(column).energy() / problem.snapshots() / column.energy();
  }

  private int width() {
    return 1 + problem.design().freeCoordinates();
  }

  /** A Bᴴ, as one column. */
  private static Matrix outer(Matrix a, Matrix b) {
    return KroneckerOperator.reshaped(a.times(b.adjoint()), a.rows() * a.rows());
  }

  private static Matrix real(Matrix matrix) {
    return Matrix.ofColumns(matrix, 0, matrix.columns(), false);
  }
}
