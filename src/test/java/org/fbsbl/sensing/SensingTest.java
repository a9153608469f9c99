package org.fbsbl.sensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.doa.ArrayScene;
import org.fbsbl.solver.Observation;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.testing.Rig;
import org.junit.jupiter.api.Test;

class SensingTest {
  @Test
  void aPanelGivesAzimuthAndElevation() {
    Matrix y =
        new SeededRandom(1, 0)
            .addNoise(Rig.wave(Rig.panel(4), 130, 40, Double.POSITIVE_INFINITY).scaled(10), 1e-4);
    assertThat(DirectionFinder.of(Rig.panel(4), 1, 1).withElevation(0, 90).find(y))
        .singleElement()
        .satisfies(
            source -> {
              assertThat(
                      new double[] {source.azimuthDeg(), source.elevationDeg(), source.powerDb()})
                  .containsExactly(new double[] {130, 40, 20}, within(0.05));
            });
    assertThatThrownBy(() -> DirectionFinder.uniformLine(8, 0.5, 1).withElevation(0, 90))
        .hasMessageContaining("one line");
  }

  @Test
  void aChannelIsGivenWhereItWasNotMeasured() {
    double[] frequencies = IntStream.range(0, 32).mapToDouble(n -> 1e6 * n).toArray();
    Matrix y = Phasors.of(Phasors.unitGains(32), n -> -2 * Math.PI * frequencies[n] * 123e-9);
    ChannelEstimator.Channel channel =
        ChannelEstimator.of(frequencies)
            .withDelayRange(0, 4e-7)
            .withOutputFrequencies(2.5e6)
            .estimate(y);
    assertThat(channel.paths())
        .singleElement()
        .satisfies(path -> assertThat(path.delayS()).isCloseTo(123e-9, within(1e-12)));
    assertThat(channel.response().re(0, 0))
        .isCloseTo(Math.cos(2 * Math.PI * 2.5e6 * 123e-9), within(1e-4));
  }

  /** The source is as strong as the noise in its beam, so shrinkage halves its power. */
  @Test
  void theUnbiasedPowerIsRightOnAverage() {
    DirectionFinder finder = DirectionFinder.uniformLine(8, 0.5, 1);
    ArrayScene scene =
        new ArrayScene(
            SensorArray.uniformLine(8, 0.5, 1, null),
            new double[] {10},
            0,
            null,
            ArrayScene.Signals.independent(200),
            0);
    double mean =
        IntStream.range(0, 100)
            .mapToDouble(
                i ->
                    SeededRandom.fromDecibels(
                        finder.find(scene.draw(1, i).frame().y().withRows(8)).get(0).powerDb()))
            .average()
            .orElseThrow();
    assertThat(mean).isCloseTo(1, within(0.05));
  }

  @Test
  void aCovarianceGivesTheDistanceAndTheFaults() {
    double[][] panel = Rig.panel(4);
    Matrix wave = Rig.wave(panel, 130, 40, 6);
    wave.set(5, 0, 0, 0);
    Matrix y =
        new SeededRandom(1, 0)
            .addNoise(wave.times(new SeededRandom(2, 0).gaussian(1, 500, true)), 1e-2);
    DirectionFinder.Result result =
        DirectionFinder.of(panel, 1, 1)
            .withDistance(2, Double.POSITIVE_INFINITY)
            .withElevation(0, 90)
            .solve(
                Observation.ofCovariance(
                    y.adjoint().gram().scaled(1.0 / 500), OptionalInt.of(500)));

    assertThat(result.distances())
        .singleElement()
        .satisfies(
            distance ->
                assertThat(distance.metres())
                    .isCloseTo(6, within(Math.min(0.1, 3 * distance.stdM()))));
    assertThat(result.faults()).containsExactly("dead_row:5");
  }
}
