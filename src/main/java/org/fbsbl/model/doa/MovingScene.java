package org.fbsbl.model.doa;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Scene;
import org.fbsbl.model.Scene.Draw;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.model.array.Place;

/**
 * Sources that move at steady rates, and come and go. The noise stays that of all of them.
 *
 * @param turnsDeg how far each azimuth moves in a frame
 * @param climbsDeg the same for the elevation, which goes on over the pole
 * @param smear the share of that way that is covered within the frame's snapshots
 */
record MovingScene(
    ArrayScene start,
    double[] turnsDeg,
    double[] climbsDeg,
    double[] firstFrames,
    double[] lastFrames,
    double smear)
    implements Scene {
  static final List<String> KEYS =
      List.of("azimuth_steps_deg", "elevation_steps_deg", "first_frames", "last_frames", "smear");

  @Override
  public Draw draw(SeededRandom random) {
    double now = (double) random.elapsed();
    int[] live =
        IntStream.range(0, turnsDeg.length)
            .filter(k -> firstFrames[k] <= now && now <= lastFrames[k])
            .toArray();
    double[] powersDb = Arrays.stream(live).mapToDouble(k -> start.powersDb()[k]).toArray();
    Draw still =
        new ArrayScene(
                start.array(),
                places(live, now),
                powersDb,
                start.jitterDeg(),
                start.grid(),
                start.signals(),
                start.snrDb() + totalDb(powersDb) - totalDb(start.powersDb()))
            .draw(random);
    if (smear == 0) {
      return still;
    }
    double shift = random.shared(-start.jitterDeg(), start.jitterDeg());
    int snapshots = start.signals().snapshots();
    Matrix signal = Matrix.zeros(still.signal().rows(), snapshots, true);
    for (int j = 0; j < snapshots; j++) {
      List<double[]> positions =
          places(live, now + smear * ((j + 0.5) / snapshots - 0.5)).stream()
              .map(place -> start.array().coordinates().position(place.turned(shift)))
              .toList();
      signal.setBlock(
          0,
          j,
          start
              .array()
              .manifold()
              .responses(positions)
              .times(still.amplitudes().columnRange(j, 1)));
    }
    Matrix y = still.frame().y().withGaps(signal.rows()).minus(still.signal().minus(signal));
    return new Draw(
        still.frame().with(y),
        signal,
        still.noiseVariance(),
        still.positions(),
        still.amplitudes());
  }

  @Override
  public Optional<Matrix> diffuseCoherence() {
    return start.diffuseCoherence();
  }

  private List<Place> places(int[] sources, double time) {
    return Arrays.stream(sources)
        .mapToObj(
            k -> {
              Place from = start.places().get(k);
              double elevation = Math.IEEEremainder(from.elevationDeg() + time * climbsDeg[k], 360);
              boolean beyond = Math.abs(elevation) > 90;
              return new Place(
                  Math.IEEEremainder(
                      from.azimuthDeg() + time * turnsDeg[k] + (beyond ? 180 : 0), 360),
                  beyond ? Math.copySign(180, elevation) - elevation : elevation,
                  from.distanceM(),
                  from.speedMS());
            })
        .toList();
  }

  /** That of one source of unit power, if there is none. */
  private static double totalDb(double[] powersDb) {
    return powersDb.length == 0
        ? 0
        : 10 * StrictMath.log10(Arrays.stream(powersDb).map(SeededRandom::fromDecibels).sum());
  }
}
