package org.fbsbl.solver.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Hyperprior;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.NoiseShape;
import org.fbsbl.solver.reference.PaperSchedule;
import org.fbsbl.testing.Matrices;

class NoiseShapeProperties {
  private record Dense(Matrix w) implements NoiseShape {
    @Override
    public Matrix whiten(Matrix columns) {
      return w.times(columns);
    }

    @Override
    public Matrix adjointTimes(Matrix whitened) {
      return w.adjointTimes(whitened);
    }

    @Override
    public boolean isComplex() {
      return w.isComplex();
    }
  }

  /** W has a row less than the frame, as when it leaves a direction out. */
  @Property(seed = "1", tries = 20)
  void aShapeGivesWhatWhiteningByHandGives(@ForAll Random random, @ForAll boolean complex) {
    Matrix phi = Matrices.gaussian(random, 30, 48, false);
    Matrix y = Matrices.gaussian(random, 30, 2, false).scaled(0.05);
    y.addProduct(1, phi.columnRange(9, 3), Matrices.gaussian(random, 3, 2, false));
    Matrix w = Matrices.gaussian(random, 29, 30, complex).scaled(1 / Math.sqrt(30));
    int[] sizes = IntStream.range(0, 16).map(block -> 3).toArray();

    Readout shaped =
        solve(
            new Problem(
                Design.of(phi).inBlocks(sizes), y, Noise.UNKNOWN.withShape(new Dense(w), 0)));
    Readout byHand =
        solve(new Problem(Design.of(w.times(phi)).inBlocks(sizes), w.times(y), Noise.UNKNOWN));

    assertThat(shaped.support()).contains(3).isEqualTo(byHand.support());
    assertThat(
            Matrices.relativeError(
                shaped.blocks().get(0).weights(), byHand.blocks().get(0).weights()))
        .isLessThan(1e-7);
  }

  private static Readout solve(Problem problem) {
    return Readout.of(
        new PaperSchedule(problem, Hyperprior.power(1), 1, new Budget(1e-10, 1000)).solve());
  }
}
