package org.fbsbl.testing;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.fbsbl.format.Npy;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.solver.manifold.Phasors;

/**
 * An array, as a job describes it and as its plain formula does. The wavelength is 1 m.
 *
 * @param response of the coordinates in the units of the tables, but with delays in nanoseconds
 */
public record Rig(String model, Function<double[], Matrix> response) {
  private static final String WAVE = "frequency_hz: 343, speed_m_s: 343, phase_sign: 1";

  public static double[][] panel(int side) {
    return IntStream.range(0, side * side)
        .mapToObj(n -> new double[] {0.5 * (n % side), 0.5 * Math.floorDiv(n, side), 0})
        .toArray(double[][]::new);
  }

  /** Twelve sensors on a spiral round a sphere. */
  public static double[][] ball() {
    return IntStream.range(0, 12)
        .mapToObj(
            n -> new Vector3D(2.4 * n, Math.asin((n + 0.5) / 6 - 1)).scalarMultiply(0.45).toArray())
        .toArray(double[][]::new);
  }

  /** Over azimuth and elevation, and over the distance too if a position has one. */
  public static Rig inSpace(double[][] sensors, String keys) {
    return new Rig(
        "type: doa, " + WAVE + ", positions_m: " + Arrays.deepToString(sensors) + ", " + keys,
        at -> wave(sensors, at[0], at[1], at.length > 2 ? at[2] : Double.POSITIVE_INFINITY));
  }

  /** Sixteen sensors, over angle and distance from the first of them. */
  public static Rig nearLine(String range) {
    double[] x = IntStream.range(0, 16).mapToDouble(n -> 0.5 * n).toArray();
    double[][] sensors =
        Arrays.stream(x).mapToObj(p -> new double[] {p, 0, 0}).toArray(double[][]::new);
    return new Rig(
        "type: doa, "
            + WAVE
            + ", positions_m: "
            + Arrays.toString(x)
            + ", distance_range_m: "
            + range,
        at -> wave(sensors, 90 - at[0], 0, at[1]));
  }

  /** Eight elements that face outwards, each coupled to its neighbours. */
  public static Matrix coupledRing(double azimuthDeg) {
    Matrix alone = Matrix.zeros(8, 1, true);
    Matrix coupling = Matrix.identity(8, true);
    for (int n = 0; n < 8; n++) {
      double cos = Math.cos(Math.toRadians(azimuthDeg - 45 * n));
      alone.set(
          n,
          0,
          (0.6 + 0.4 * cos) * Math.cos(2 * Math.PI * 0.6 * cos),
          (0.6 + 0.4 * cos) * Math.sin(2 * Math.PI * 0.6 * cos));
      coupling.set(n, (n + 1) % 8, 0.2, 0.15);
      coupling.set((n + 1) % 8, n, 0.2, 0.15);
    }
    return coupling.times(alone).scaled(1.5);
  }

  /** A response of the azimuth, which the job knows only at some angles. */
  public static Rig tabulated(Path folder, DoubleFunction<Matrix> response, double[] anglesDeg)
      throws IOException {
    List<Matrix> columns = Arrays.stream(anglesDeg).mapToObj(response).toList();
    return new Rig(
        "type: doa, manifold: '"
            + save(folder, Matrix.beside(columns.get(0).rows(), columns))
            + "', manifold_deg: "
            + Arrays.toString(anglesDeg),
        at -> response.apply(at[0]));
  }

  /**
   * 56 subcarriers at a half-wavelength line, over delay and angle. A column holds the frame row by
   * row.
   */
  public static Rig mimo(int antennas) {
    return new Rig(
        "type: channel, frequencies_hz: {start: 0, step: 312500, count: 56}, array: {sensors: "
            + antennas
            + ", spacing_wavelengths: 0.5, phase_sign: 1}",
        at ->
            Phasors.of(
                Phasors.unitGains(56 * antennas),
                i ->
                    -2 * Math.PI * 312_500e-9 * Math.floorDiv(i, antennas) * at[0]
                        + Math.PI * (i % antennas) * Math.sin(Math.toRadians(at[1]))));
  }

  public static Path save(Path folder, Matrix matrix) throws IOException {
    Path file = Files.createTempFile(folder, "table", ".npy");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      Npy.write(out, matrix);
    }
    return file;
  }

  public static Matrix wave(
      double[][] sensors, double azimuthDeg, double elevationDeg, double distance) {
    Vector3D towards = new Vector3D(Math.toRadians(azimuthDeg), Math.toRadians(elevationDeg));
    Matrix column = Matrix.zeros(sensors.length, 1, true);
    for (int n = 0; n < sensors.length; n++) {
      Vector3D p = new Vector3D(sensors[n]);
      double path = Double.isInfinite(distance) ? 0 : towards.scalarMultiply(distance).distance(p);
      double phase =
          2 * Math.PI * (Double.isInfinite(distance) ? p.dotProduct(towards) : distance - path);
      double size = Double.isInfinite(distance) ? 1 : distance / path;
      column.set(n, 0, size * Math.cos(phase), size * Math.sin(phase));
    }
    return column;
  }

  public Recipe recipe(String... overrides) {
    return Recipes.of("model: {" + model + "}", overrides);
  }

  /** Sources of unit power: Gaussian, or with one snapshot of a random phase. */
  public static Matrix amplitudes(Random random, int sources, int snapshots) {
    return snapshots == 1
        ? Phasors.of(Phasors.unitGains(sources), k -> 2 * Math.PI * random.nextDouble())
        : unit(random, sources, snapshots);
  }

  public Frame frame(
      Random random, List<double[]> sources, Matrix amplitudes, double noiseVariance) {
    Matrix signal =
        Matrix.beside(
                response.apply(new double[] {0, 10, 10}).rows(),
                sources.stream().map(response).toList())
            .times(amplitudes);
    return Frame.of(
        signal.minus(
            unit(random, signal.rows(), signal.columns()).scaled(Math.sqrt(noiseVariance))),
        Frame.Truth.NONE);
  }

  private static Matrix unit(Random random, int rows, int columns) {
    return new SeededRandom(random.nextLong(), 0).gaussian(rows, columns, true);
  }
}
