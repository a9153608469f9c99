package org.fbsbl.model.channel;

import java.io.Serializable;
import java.util.Optional;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Dice;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.solver.manifold.Manifold;

/**
 * A clustered multipath channel. All antennas see the same delays, with independent Rayleigh gains.
 *
 * @param output the response where the true channel is given
 * @param snrDb the mean power at a measured subcarrier over the noise variance, in each frame
 */
public record ChannelScene(
    Manifold measured, Manifold output, int antennas, Clusters clusters, double snrDb)
    implements Scene {
  /**
   * Clusters start anywhere from {@code earliest} to {@code latest} seconds.
   *
   * @param spread a cluster's later paths follow its first within so many seconds
   * @param decayDb by how much the power falls from the earliest delay to the latest
   */
  public record Clusters(
      int count, int paths, double earliest, double latest, double spread, double decayDb)
      implements Serializable {}

  @Override
  public Draw draw(Dice dice) {
    double[] delays = new double[clusters.count() * clusters.paths()];
    Matrix amplitudes = Matrix.zeros(delays.length, antennas, true);
    for (int i = 0; i < delays.length; i++) {
      int path = i % clusters.paths();
      delays[i] =
          path == 0
              ? dice.uniform(clusters.earliest(), clusters.latest())
              : delays[i - path] + dice.uniform(0, clusters.spread());
      double lateness =
          (delays[i] - clusters.earliest()) / (clusters.latest() - clusters.earliest());
      double power = Dice.fromDecibels(-clusters.decayDb() * lateness);
      amplitudes.setBlock(i, 0, dice.gaussian(1, antennas, true).scaled(Math.sqrt(power)));
    }
    Matrix signal = measured.responses(delays).times(amplitudes);
    double noiseVariance =
        signal.rowEnergy(0, signal.rows()) / signal.rows() / antennas / Dice.fromDecibels(snrDb);
    Frame.Truth truth =
        new Frame.Truth(
            null, null, null, FlatMatrix.of("true_h", output.responses(delays).times(amplitudes)));
    return new Draw(
        Frame.of(dice.addNoise(signal, noiseVariance), truth),
        signal,
        noiseVariance,
        delays,
        amplitudes);
  }

  @Override
  public Optional<String> positionsColumn() {
    return Optional.of("true_delay_s");
  }
}
