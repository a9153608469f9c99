package org.fbsbl.solver.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.Metric;

/**
 * A source that moves within a frame, which a static model splits into several. Where close members
 * are far better told by one source at p + ω t, the frame is solved again with that source held
 * still at its middle: motion compensation.
 *
 * @param bands whose rows lie one below the other in a frame
 * @param sharpest the band with the narrowest lobes
 */
public record Sweep(List<Manifold> bands, Continuum sharpest) {
  /** In lobes, how far from their strongest the pieces of one source may lie. */
  private static final double NEAR = 2;

  private static final int MOST_PIECES = 4;

  /** −ln of the chance that static sources pass for a moving one. */
  private static final double SURPRISE = 10;

  /** Of the noise. A fit that leaves so many times more has lost a source. */
  private static final double WORSE = 1.5;

  // So many columns and bands test for motion. A course is a staircase of so many stretches.
  private static final int COLUMNS = 512;
  private static final int BANDS = 8;
  private static final int ROUGH = 32;
  private static final int FINE = 512;

  private static final int STEPS = 6;

  /**
   * @param sweep the offset that it covers within the frame
   */
  private record Path(double[] middle, double[] sweep) {}

  /**
   * @param surprise the F-test's −ln p, for the share that the motion explains of what the further
   *     pieces did
   */
  private record Mover(List<double[]> pieces, Path path, double surprise) {}

  /**
   * A Gauss–Newton step from a path, with the energy that the path explains and what its sweep
   * would add.
   */
  private record Step(Path next, double energy, double promise) {}

  /** The static fit, or that of the compensated frame if it needs fewer sources. */
  public Readout resolved(Readout fit, Matrix y, Function<Matrix, Readout> solver) {
    if (fit.blocks().size() < 2 || y.columns() < 3) {
      return fit;
    }
    List<double[]> all =
        fit.blocks().stream()
            .sorted(Comparator.comparingDouble(Readout.Block::gamma))
            .flatMap(block -> block.location().stream())
            .map(Location::position)
            .toList();
    List<double[]> free = new ArrayList<>(all);
    Matrix still = y;
    while (free.size() > 1) {
      Optional<Mover> mover = mover(y, all, free);
      if (mover.isPresent()) {
        still = still.minus(motion(y, all, mover.get()));
      }
      free.removeAll(mover.map(Mover::pieces).orElse(List.of(free.get(0))));
    }
    if (still == y) {
      return fit;
    }
    Readout rival = solver.apply(still);
    return rival.blocks().size() < fit.blocks().size()
            && rival.converged()
            && noise(rival) < WORSE * noise(fit)
        ? rival
        : fit;
  }

  /** Of the first free member and its nearest. */
  private Optional<Mover> mover(Matrix y, List<double[]> all, List<double[]> free) {
    double[] resolution = sharpest.resolution();
    ToDoubleFunction<double[]> apart =
        other -> Continuum.lobes(sharpest.domain().offset(free.get(0), other), resolution);
    List<double[]> near =
        free.stream()
            .filter(other -> apart.applyAsDouble(other) < NEAR)
            .sorted(Comparator.comparingDouble(apart))
            .limit(MOST_PIECES)
            .toList();
    return IntStream.rangeClosed(2, near.size())
        .mapToObj(count -> fitted(y, all, near.subList(0, count)))
        .filter(mover -> mover.surprise > SURPRISE)
        .max(Comparator.comparingDouble(Mover::surprise));
  }

  private Mover fitted(Matrix y, List<double[]> all, List<double[]> pieces) {
    int[] columns = evenly(y.columns(), COLUMNS);
    Map<Manifold, Matrix> fields = new LinkedHashMap<>();
    double together = 0;
    for (int band : evenly(bands.size(), BANDS)) {
      Matrix field =
          field(
              band,
              Entries.at(y, IntStream.range(band * rows(), (band + 1) * rows()).toArray(), columns),
              all,
              pieces);
      Matrix responses = bands.get(band).responses(pieces);
      together += responses.times(leastSquares(responses, field)).energy();
      fields.put(bands.get(band), field);
    }
    double cells = (pieces.size() - 1.0) * columns.length * fields.size() - 1;
    Path path = new Path(pieces.get(0), new double[pieces.get(0).length]);
    Step step = step(fields, path, 1);
    for (int i = 0; i < 2; i++) {
      path = new Path(step.next.middle, path.sweep);
      step = step(fields, path, 1);
    }
    double still = step.energy;
    double more = Math.max(together - still, Double.MIN_NORMAL);
    DoubleUnaryOperator surprise = gain -> -cells * Math.log(Math.max(1e-6, 1 - gain / more));
    if (!(surprise.applyAsDouble(step.promise) > SURPRISE / 2)) {
      return new Mover(pieces, path, 0);
    }
    for (int i = 0; i < STEPS; i++) {
      path = step.next;
      step = step(fields, path, ROUGH);
    }
    return new Mover(pieces, path, surprise.applyAsDouble(step.energy - still));
  }

  /** On Σ |a(p + ω t)ᴴ z(t)|² / ‖a‖², linearized about the middle of each stretch. */
  private Step step(Map<Manifold, Matrix> fields, Path path, int stretches) {
    int axes = path.middle.length;
    Matrix normal = Matrix.zeros(2 * axes, 2 * axes, false);
    Matrix rise = Matrix.zeros(2 * axes, 1, false);
    double energy = 0;
    for (Map.Entry<Manifold, Matrix> band : fields.entrySet()) {
      int columns = band.getValue().columns();
      int length = 1 + (columns - 1) / stretches;
      for (int first = 0; first < columns; first += length) {
        Matrix z = band.getValue().columnRange(first, Math.min(length, columns - first));
        double[] position = at(path, time(first + (z.columns() - 1) / 2.0, columns));
        Matrix response = band.getKey().response(position);
        Matrix slopes = Metric.across(response, band.getKey().jacobian(position, response));
        Matrix x = response.adjointTimes(z).scaled(1 / response.energy());
        Matrix pull = slopes.adjointTimes(z);
        Matrix gram = slopes.gram();
        energy += x.energy() * response.energy();
        for (int j = 0; j < z.columns(); j++) {
          double t = time(first + j, columns);
          for (int a = 0; a < 2 * axes; a++) {
            double lever = a < axes ? 1 : t;
            rise.add(
                a,
                0,
                lever * (pull.re(a % axes, j) * x.re(0, j) + pull.im(a % axes, j) * x.im(0, j)),
                0);
            for (int b = 0; b < 2 * axes; b++) {
              normal.add(
                  a,
                  b,
                  lever * (b < axes ? 1 : t) * gram.re(a % axes, b % axes) * x.power(0, j),
                  0);
            }
          }
        }
      }
    }
    InverseFactor factor = InverseFactor.of(normal, 1e-9 * normal.norm() + Double.MIN_NORMAL);
    double[] change = factor.times(factor.whiten(rise)).rowMajorRe();
    return new Step(
        new Path(
            sharpest.domain().move(path.middle, Arrays.copyOf(change, axes)),
            MathArrays.ebeAdd(path.sweep, Arrays.copyOfRange(change, axes, 2 * axes))),
        energy,
        factor.whiten(rise).rowEnergy(axes, axes));
  }

  /** What the frame has more than one in which the source stands at its middle. */
  private Matrix motion(Matrix y, List<double[]> all, Mover mover) {
    Matrix motion = Matrix.zeros(y.rows(), y.columns(), true);
    int length = 1 + (y.columns() - 1) / FINE;
    for (int band = 0; band < bands.size(); band++) {
      Matrix field = field(band, y.rowRange(band * rows(), rows()), all, mover.pieces);
      Matrix still = bands.get(band).response(mover.path.middle);
      for (int first = 0; first < y.columns(); first += length) {
        Matrix z = field.columnRange(first, Math.min(length, y.columns() - first));
        Matrix response =
            bands
                .get(band)
                .response(at(mover.path, time(first + (z.columns() - 1) / 2.0, y.columns())));
        motion.setBlock(
            band * rows(),
            first,
            response.minus(still).times(response.adjointTimes(z).scaled(1 / response.energy())));
      }
    }
    return motion;
  }

  /** A band without the other members. */
  private Matrix field(int band, Matrix y, List<double[]> all, List<double[]> pieces) {
    Matrix responses = bands.get(band).responses(all);
    return y.minus(
        responses.times(
            leastSquares(responses, y)
                .withRowsScaled(
                    all.stream()
                        .mapToDouble(member -> pieces.contains(member) ? 0 : 1)
                        .toArray())));
  }

  private static Matrix leastSquares(Matrix responses, Matrix y) {
    InverseFactor factor = InverseFactor.of(responses.gram(), 1e-9 * responses.energy());
    return factor.times(factor.whiten(responses.adjointTimes(y)));
  }

  private double[] at(Path path, double time) {
    return sharpest.domain().move(path.middle, MathArrays.scale(time, path.sweep));
  }

  private double noise(Readout fit) {
    return fit.residual() / Math.max(1, rows() - fit.blocks().size());
  }

  private int rows() {
    return sharpest.manifold().rows();
  }

  /** From −½ to ½ over the frame. */
  private static double time(double column, int columns) {
    return (column + 0.5) / columns - 0.5;
  }

  private static int[] evenly(int total, int most) {
    int count = Math.min(total, most);
    return IntStream.range(0, count)
        .map(i -> (int) ((2L * i + 1) * total / (2L * count)))
        .toArray();
  }
}
