package org.fbsbl.model.trouble;

import java.util.List;
import java.util.Optional;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SeededRandom;
import org.jspecify.annotations.Nullable;

/**
 * Any scene, as a troubled receiver records it. The faults roll their random after the scene, so
 * the sources, the truth and the underlying noise are those of the sound frame.
 *
 * @param onSignal what happens to the signal, in order
 * @param onNoise what happens to the receivers' own noise
 * @param onSamples what happens to the sum of the two
 * @param fixedGains the errors of gain and phase, if all frames share them
 */
record FaultyScene(
    Scene sound,
    List<Trouble> onSignal,
    List<Trouble> onNoise,
    List<Trouble> onSamples,
    @Nullable Matrix fixedGains)
    implements Scene {
  @Override
  public Draw draw(SeededRandom random) {
    Draw draw = sound.draw(random);
    Frame frame = draw.frame();
    Matrix noise = frame.y().withRows(draw.signal().rows()).minus(draw.signal());
    Matrix sum =
        Trouble.sum(
            strike(onSignal, draw.signal(), draw, random), strike(onNoise, noise, draw, random));
    FlatMatrix y = FlatMatrix.of("y", strike(onSamples, sum, draw, random));
    return new Draw(
        new Frame(y, frame.dictionaryId(), frame.phi(), frame.noiseVariance(), frame.truth()),
        draw.signal(),
        draw.noiseVariance(),
        draw.positions(),
        draw.amplitudes());
  }

  @Override
  public Optional<Matrix> dictionary() {
    return sound.dictionary();
  }

  @Override
  public Optional<Matrix> gainErrors() {
    return Optional.ofNullable(fixedGains);
  }

  private static Matrix strike(List<Trouble> faults, Matrix part, Draw sound, SeededRandom random) {
    Matrix struck = part;
    for (Trouble trouble : faults) {
      struck = trouble.strike(struck, sound, random);
    }
    return struck;
  }
}
