package org.fbsbl.model.channel;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.Scene.Draw;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Place;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.array.Survey;
import org.fbsbl.solver.manifold.Manifold;
import org.jspecify.annotations.Nullable;

/**
 * A clustered multipath channel. All antennas see the same delays.
 *
 * @param output the response where the true channel is given
 * @param snrDb the mean power at a measured subcarrier over the noise variance, in each frame
 */
public record ChannelScene(
    Manifold measured, Manifold output, Receiver receiver, Clusters clusters, double snrDb)
    implements Scene {
  static final String TRUE_DELAY = "true_delay_s";

  /** How a path reaches the antennas. */
  public sealed interface Receiver extends Serializable {}

  /** With an independent Rayleigh gain at each. */
  public record Scattered(int antennas) implements Receiver {}

  /** With one Rayleigh gain, from anywhere in a region. */
  public record Steered(Survey survey) implements Receiver {}

  public ChannelScene(
      Manifold measured, Manifold output, int antennas, Clusters clusters, double snrDb) {
    this(measured, output, new Scattered(antennas), clusters, snrDb);
  }

  /**
   * Clusters start anywhere from {@code earliest} to {@code latest} seconds.
   *
   * @param spread a cluster's later paths follow its first within so many seconds
   * @param decayDb by how much the power falls from the earliest delay to the latest
   * @param drift if given, the paths last, and each delay moves steadily by up to so much in a
   *     frame
   */
  public record Clusters(
      int count,
      int paths,
      double earliest,
      double latest,
      double spread,
      double decayDb,
      @Nullable Double drift)
      implements Serializable {
    public Clusters(
        int count, int paths, double earliest, double latest, double spread, double decayDb) {
      this(count, paths, earliest, latest, spread, decayDb, null);
    }
  }

  @Override
  public Draw draw(SeededRandom random) {
    Double drift = clusters.drift();
    SeededRandom layout = drift == null ? random : random.lasting();
    double[] delays = new double[clusters.count() * clusters.paths()];
    int gains = receiver instanceof Scattered scattered ? scattered.antennas() : 1;
    Matrix amplitudes = Matrix.zeros(delays.length, gains, true);
    for (int i = 0; i < delays.length; i++) {
      int path = i % clusters.paths();
      delays[i] =
          path == 0
              ? layout.uniform(clusters.earliest(), clusters.latest())
              : delays[i - path] + layout.uniform(0, clusters.spread());
      double lateness =
          (delays[i] - clusters.earliest()) / (clusters.latest() - clusters.earliest());
      double power = SeededRandom.fromDecibels(-clusters.decayDb() * lateness);
      amplitudes.setBlock(i, 0, random.gaussian(1, gains, true).scaled(Math.sqrt(power)));
    }
    for (int i = 0; i < delays.length && drift != null; i++) {
      delays[i] += (double) random.elapsed() * layout.uniform(-drift, drift);
    }
    if (!(receiver instanceof Steered steered)) {
      return draw(random, delays, amplitudes, Frame.Truth.NONE);
    }
    SensorArray array = steered.survey().array();
    List<Place> places =
        Stream.generate(() -> steered.survey().region().draw(layout)).limit(delays.length).toList();
    Matrix steering =
        array.manifold().responses(places.stream().map(array.coordinates()::position).toList());
    return draw(
        random,
        delays,
        Gains.applied(amplitudes, steering.adjoint().conjugate()),
        Bearings.truth(array.coordinates(), places, null));
  }

  /** amplitudes is paths × antennas. */
  private Draw draw(
      SeededRandom random, double[] delays, Matrix amplitudes, Frame.Truth directions) {
    Matrix signal = measured.responses(delays).times(amplitudes);
    double noiseVariance =
        signal.rowEnergy(0, signal.rows())
            / signal.rows()
            / signal.columns()
            / SeededRandom.fromDecibels(snrDb);
    Map<String, double[]> lists = new HashMap<>(directions.lists());
    lists.put(TRUE_DELAY, delays);
    Frame.Truth truth =
        new Frame.Truth(
            null,
            null,
            directions.anglesDeg(),
            FlatMatrix.of("true_h", output.responses(delays).times(amplitudes)),
            lists);
    return new Draw(
        Frame.of(random.addNoise(signal, noiseVariance), truth),
        signal,
        noiseVariance,
        delays,
        amplitudes);
  }
}
