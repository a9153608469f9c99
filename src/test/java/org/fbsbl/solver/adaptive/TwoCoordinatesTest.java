package org.fbsbl.solver.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Domain;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.LineGrid;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.testing.Matrices;
import org.junit.jupiter.api.Test;

/** The search on a position of two coordinates: a panel's two direction cosines. */
class TwoCoordinatesTest {
  private static final int SIDE = 6;
  private static final LineGrid AXIS = new LineGrid(new Interval(-1, 1, true), 2 * SIDE);

  private record Panel() implements Manifold {
    @Override
    public int rows() {
      return SIDE * SIDE;
    }

    @Override
    public Matrix response(double... at) {
      return Phasors.of(Phasors.unitGains(rows()), n -> rates(0)[n] * at[0] + rates(1)[n] * at[1]);
    }

    @Override
    public Matrix jacobian(double[] position, Matrix response) {
      return Matrix.beside(
          rows(), List.of(Phasors.slope(response, rates(0)), Phasors.slope(response, rates(1))));
    }

    @Override
    public double[] resolution() {
      return new double[] {2.0 / SIDE, 2.0 / SIDE};
    }

    private double[] rates(int axis) {
      return IntStream.range(0, rows())
          .mapToDouble(n -> Math.PI * (axis == 0 ? n / SIDE : n % SIDE))
          .toArray();
    }
  }

  private record Torus() implements Grid, Domain {
    @Override
    public Domain domain() {
      return this;
    }

    @Override
    public double[] widths() {
      return new double[] {2, 2};
    }

    @Override
    public double[] move(double[] from, double[] offset) {
      return new double[] {
        AXIS.domain().confine(from[0] + offset[0]), AXIS.domain().confine(from[1] + offset[1])
      };
    }

    @Override
    public double[] offset(double[] from, double[] to) {
      return new double[] {
        Math.IEEEremainder(to[0] - from[0], 2), Math.IEEEremainder(to[1] - from[1], 2)
      };
    }

    @Override
    public int points() {
      return AXIS.points() * AXIS.points();
    }

    @Override
    public double[] steps() {
      return new double[] {AXIS.step(), AXIS.step()};
    }

    @Override
    public double[] position(int point) {
      return new double[] {
        AXIS.coordinate(point / AXIS.points()), AXIS.coordinate(point % AXIS.points())
      };
    }

    @Override
    public int nearest(double[] at) {
      return AXIS.nearest(at) * AXIS.points() + AXIS.nearest(new double[] {at[1]});
    }

    @Override
    public boolean isPeak(double[] scores, int point) {
      return true;
    }

    @Override
    public double[] offsetToTop(double[] scores, int point) {
      return new double[2];
    }

    @Override
    public Grid withPoints(int count) {
      return this;
    }
  }

  @Test
  void bothCoordinatesLeaveTheGrid() {
    List<double[]> truth = List.of(new double[] {-0.512, 0.97}, new double[] {0.1234, -0.3});
    Matrix y = new Panel().responses(truth).times(Matrices.gaussian(new Random(1), 2, 3, true));

    Estimate estimate =
        Fbsbl.defaults()
            .solve(Dictionary.sampling(new Continuum(new Panel(), new Torus(), 1, true)), y);

    assertThat(estimate.components()).hasSize(2);
    for (int i = 0; i < 2; i++) {
      assertThat(estimate.components().get(i).location().orElseThrow().position())
          .containsExactly(truth.get(i), within(1e-6));
    }
  }
}
