import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.sensing.ChannelEstimator;
import org.fbsbl.sensing.DirectionFinder;

/** Finds an angle and a delay without Spark. docs/api.md says how to run it. */
public final class AnglesAndDelays {
  private AnglesAndDelays() {}

  public static void main(String[] args) {
    // One snapshot of a source at 25°, at 16 sensors half a wavelength apart.
    Matrix wave = ramp(16, Math.PI * Math.sin(Math.toRadians(25)));
    DirectionFinder.uniformLine(16, 0.5, 1).find(wave).forEach(System.out::println);

    // One path of 120 ns, at 64 subcarriers.
    double[] frequenciesHz = IntStream.range(0, 64).mapToDouble(n -> 312_500.0 * n).toArray();
    Matrix channel = ramp(64, -2 * Math.PI * 312_500 * 120e-9);
    ChannelEstimator.of(frequenciesHz).estimate(channel).paths().forEach(System.out::println);
  }

  /** A column whose phase grows by a step from row to row. */
  private static Matrix ramp(int rows, double step) {
    return Matrix.ofRowMajor(
        rows,
        IntStream.range(0, rows).mapToDouble(n -> Math.cos(step * n)).toArray(),
        IntStream.range(0, rows).mapToDouble(n -> Math.sin(step * n)).toArray());
  }
}
