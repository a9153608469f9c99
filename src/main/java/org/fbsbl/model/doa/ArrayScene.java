package org.fbsbl.model.doa;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Place;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.solver.manifold.Grid;
import org.jspecify.annotations.Nullable;

/**
 * Sources around an array.
 *
 * @param powersDb one for each angle, over unit power
 * @param jitterDeg in each frame, all azimuths move together by up to this much
 * @param grid if given, each source moves to its nearest point
 * @param snrDb the paper's array SNR: one snapshot's expected energy, from all sources and over all
 *     sensors, over the noise variance of one sensor
 */
public record ArrayScene(
    SensorArray array,
    List<Place> places,
    double[] powersDb,
    double jitterDeg,
    @Nullable Grid grid,
    Signals signals,
    double snrDb)
    implements Scene {
  /**
   * What the sources send.
   *
   * @param correlation the AR(1) coefficient from one snapshot to the next
   * @param coherent whether all sources send one signal, each with a random phase
   */
  public record Signals(int snapshots, double correlation, boolean coherent)
      implements Serializable {
    public static Signals independent(int snapshots) {
      return new Signals(snapshots, 0, false);
    }
  }

  public ArrayScene {
    if (powersDb.length != places.size()) {
      throw new IllegalArgumentException(
          "powers_db has "
              + powersDb.length
              + " values, expected one for each of "
              + places.size()
              + " angles");
    }
  }

  /** Far sources of unit power, in the plane. */
  public ArrayScene(
      SensorArray array,
      double[] anglesDeg,
      double jitterDeg,
      @Nullable Grid grid,
      Signals signals,
      double snrDb) {
    this(
        array,
        Arrays.stream(anglesDeg).mapToObj(Place::at).toList(),
        new double[anglesDeg.length],
        jitterDeg,
        grid,
        signals,
        snrDb);
  }

  @Override
  public Draw draw(SeededRandom random) {
    double shift = random.shared(-jitterDeg, jitterDeg);
    List<double[]> positions =
        places.stream()
            .map(place -> snap(array.coordinates().position(place.turned(shift))))
            .toList();
    int waveforms = signals.coherent() ? 1 : positions.size();
    Matrix amplitudes =
        SeededRandom.correlateRows(
            random.gaussian(waveforms, signals.snapshots(), true), signals.correlation());
    if (signals.coherent()) {
      Matrix phases = Matrix.zeros(positions.size(), 1, true);
      for (int i = 0; i < positions.size(); i++) {
        double phase = random.uniform(0, 2 * Math.PI);
        phases.set(i, 0, StrictMath.cos(phase), StrictMath.sin(phase));
      }
      amplitudes = phases.times(amplitudes);
    }
    double[] powers = Arrays.stream(powersDb).map(SeededRandom::fromDecibels).toArray();
    amplitudes = amplitudes.withRowsScaled(Arrays.stream(powers).map(Math::sqrt).toArray());
    double total = powers.length == 0 ? 1 : Arrays.stream(powers).sum();
    double noiseVariance = array.manifold().rows() * total / SeededRandom.fromDecibels(snrDb);
    Matrix signal = array.manifold().responses(positions).times(amplitudes);
    Matrix y = random.addNoise(signal, noiseVariance);
    List<Place> drawn =
        array.coordinates().dimensions() == 1
            ? positions.stream().map(array.coordinates()::place).toList()
            : places.stream().map(place -> place.turned(shift)).toList();
    return new Draw(
        Frame.of(y, Bearings.truth(array.coordinates(), drawn, null)),
        signal,
        noiseVariance,
        positions.stream().flatMapToDouble(Arrays::stream).toArray(),
        amplitudes);
  }

  @Override
  public Optional<Matrix> diffuseCoherence() {
    return Optional.of(array.sensors().isotropicCoherence());
  }

  private double[] snap(double[] position) {
    return grid == null ? position : grid.position(grid.nearest(position));
  }
}
