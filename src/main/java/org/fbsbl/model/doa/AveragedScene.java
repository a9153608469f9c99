package org.fbsbl.model.doa;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SeededRandom;

/** A scene whose frames are the covariances of their snapshots. */
record AveragedScene(Scene snapshots, int sensors) implements Scene {
  @Override
  public Draw draw(SeededRandom random) {
    Draw draw = snapshots.draw(random);
    Matrix y = draw.frame().y().withGaps(draw.signal().rows());
    return new Draw(
        Frame.of(AveragedModel.covariances(y, sensors), draw.frame().truth()),
        draw.signal(),
        draw.noiseVariance(),
        draw.positions(),
        draw.amplitudes());
  }

  /** Faults strike the snapshots. */
  @Override
  public Scene inEachBand(UnaryOperator<Scene> change) {
    return new AveragedScene(snapshots.inEachBand(change), sensors);
  }

  @Override
  public Optional<Matrix> gainErrors() {
    return snapshots.gainErrors();
  }
}
