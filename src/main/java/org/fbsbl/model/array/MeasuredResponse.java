package org.fbsbl.model.array;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.Metric;
import org.fbsbl.solver.manifold.Phasors;

/** A table's response between its angles. */
final class MeasuredResponse implements Manifold {
  private static final long serialVersionUID = 1;

  /**
   * A fit costs the cube of its samples, so a denser table is thinned to these: 1° on a circle, and
   * 5° on a sphere.
   */
  private static final int MOST_ON_A_CIRCLE = 360;

  private static final int MOST_ON_A_SPHERE = 1800;

  /** The width of the bells is chosen on a patch of so many. */
  private static final int MOST_TRIED = 180;

  /** The table's own phases stay, unless others interpolate so many times better. */
  private static final double CLEARLY = 4;

  /** As a chord. Directions that are nearer are one, such as 0° and 360°. */
  private static final double SAME = 1e-6;

  private final Sky sky;
  private final KernelFit fit;
  private final double[] resolution;

  private MeasuredResponse(Sky sky, KernelFit fit, List<double[]> positions) {
    this.sky = sky;
    this.fit = fit;
    resolution = Metric.resolution(this, positions);
    Arrays.fill(resolution, Math.min(Math.PI, StatUtils.min(resolution)));
  }

  static MeasuredResponse of(ResponseTable table) {
    int[] chosen =
        spread(
            table.angles().stream().map(Place::direction).toList(),
            table.hasElevation() ? MOST_ON_A_SPHERE : MOST_ON_A_CIRCLE);
    Span around = table.coverage(table.sky()).azimuthDeg();
    List<Integer> order =
        Arrays.stream(chosen)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    g ->
                        Math.IEEEremainder(
                            table.angles().get(g).azimuthDeg() - around.centre(), 360)))
            .toList();
    List<Place> places = order.stream().map(table.angles()::get).toList();
    List<Vector3D> nodes = places.stream().map(Place::direction).toList();
    Vector3D middle = table.angles().get(chosen[chosen.length - 1]).direction();
    List<Integer> patch =
        IntStream.range(0, nodes.size())
            .boxed()
            .sorted(Comparator.comparingDouble(g -> nodes.get(g).distance(middle)))
            .limit(MOST_TRIED)
            .toList();
    Function<Matrix, KernelFit> trial =
        values -> KernelFit.best(patch.stream().map(nodes::get).toList(), columns(values, patch));
    Matrix given = columns(table.behindGains(), order);
    Matrix aligned = table.hasElevation() ? referred(given) : carried(given, around.isFullTurn());
    KernelFit asGiven = trial.apply(given);
    KernelFit asAligned = trial.apply(aligned);
    boolean aligns = CLEARLY * asAligned.error() < asGiven.error();
    KernelFit best = aligns ? asAligned : asGiven;
    return new MeasuredResponse(
        table.sky(),
        best.through(nodes, aligns ? aligned : given),
        places.stream().map(table.sky()::position).toList());
  }

  /** See {@link KernelFit#error}. */
  double error() {
    return fit.error();
  }

  @Override
  public int rows() {
    return fit.coefficients().columns();
  }

  @Override
  public Matrix response(double... position) {
    return fit.at(sky.frame(position)[0]);
  }

  @Override
  public Matrix jacobian(double[] position, Matrix response) {
    return Metric.across(response, fit.slopes(sky.frame(position)));
  }

  @Override
  public double[] resolution() {
    return resolution.clone();
  }

  /** Up to so many of the directions, each the farthest from those before it. */
  private static int[] spread(List<Vector3D> directions, int most) {
    double[] gaps = new double[directions.size()];
    Arrays.fill(gaps, Double.POSITIVE_INFINITY);
    IntStream.Builder chosen = IntStream.builder();
    for (int count = 0, next = 0; count < most && gaps[next] > SAME; count++) {
      chosen.add(next);
      Vector3D last = directions.get(next);
      for (int g = 0; g < gaps.length; g++) {
        gaps[g] = Math.min(gaps[g], directions.get(g).distance(last));
      }
      for (int g = 0; g < gaps.length; g++) {
        next = gaps[g] > gaps[next] ? g : next;
      }
    }
    return chosen.build().toArray();
  }

  /**
   * Without the phase that all sensors share, such as a delay to the turntable's centre: each
   * column is in phase with the one before it.
   */
  private static Matrix carried(Matrix values, boolean closed) {
    int count = values.columns();
    double[] phases = new double[count + 1];
    for (int g = 1; g <= count; g++) {
      Matrix step = values.columnRange(g - 1, 1).adjointTimes(values.columnRange(g % count, 1));
      phases[g] = phases[g - 1] + Math.atan2(step.im(0, 0), step.re(0, 0));
    }
    double drift = closed ? Math.IEEEremainder(phases[count], 2 * Math.PI) / count : 0;
    return turned(values, g -> g * drift - phases[g]);
  }

  /**
   * The same on a sphere, where there is no order: by the sensor whose weakest response is the
   * strongest.
   */
  private static Matrix referred(Matrix values) {
    int n =
        IntStream.range(0, values.rows())
            .boxed()
            .max(
                Comparator.comparingDouble(
                    row -> StatUtils.min(values.rowRange(row, 1).columnEnergies())))
            .orElseThrow();
    return turned(values, g -> -Math.atan2(values.im(n, g), values.re(n, g)));
  }

  private static Matrix turned(Matrix values, IntToDoubleFunction phase) {
    return Matrix.beside(
        values.rows(),
        IntStream.range(0, values.columns())
            .mapToObj(g -> Phasors.of(values.columnRange(g, 1), n -> phase.applyAsDouble(g)))
            .toList());
  }

  private static Matrix columns(Matrix values, List<Integer> chosen) {
    return Matrix.beside(
        values.rows(), chosen.stream().map(g -> values.columnRange(g, 1)).toList());
  }
}
