package org.fbsbl.model.doa;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.fbsbl.config.Limits;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SeededRandom;

/**
 * The same sources in several bands, one below the other. Each band has signals and noise of its
 * own.
 */
record BandScene(List<Scene> bands) implements Scene {
  @Override
  public Draw draw(SeededRandom random) {
    List<Draw> draws = bands.stream().map(band -> band.draw(random)).toList();
    Draw first = draws.get(0);
    Limits.require(
        "the frame's number of values",
        (double) draws.size() * first.frame().y().re().length,
        Limits.FRAME_VALUES);
    return new Draw(
        Frame.of(
            stacked(draws, draw -> draw.frame().y().withGaps(draw.signal().rows())),
            first.frame().truth()),
        stacked(draws, Draw::signal),
        first.noiseVariance(),
        first.positions(),
        stacked(draws, Draw::amplitudes));
  }

  @Override
  public Scene inEachBand(UnaryOperator<Scene> change) {
    return new BandScene(bands.stream().map(change).toList());
  }

  @Override
  public Optional<Matrix> gainErrors() {
    return bands.get(0).gainErrors();
  }

  private static Matrix stacked(List<Draw> draws, Function<Draw, Matrix> part) {
    List<Matrix> parts = draws.stream().map(part).map(Matrix::adjoint).toList();
    return Matrix.beside(parts.get(0).rows(), parts).adjoint();
  }
}
