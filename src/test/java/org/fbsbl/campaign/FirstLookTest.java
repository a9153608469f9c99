package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Model;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.channel.Subcarriers;
import org.fbsbl.model.doa.ArrayScene;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Recipes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FirstLookTest {
  private static final Model DOA = Recipes.of(Campaigns.MODEL).model();
  private static final double SPACING_HZ = 312.5e3;

  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({"2, 20", "5, 20", "8, 20", "20, 15", "200, 30"})
  void transposedFramesAreToldFromSoundOnes(int snapshots, double snrDb) {
    Supplier<Matrix> sound = () -> sources(snapshots, snrDb);

    assertThat(look(DOA, sound)).isEmpty();
    assertThat(look(DOA, () -> sound.get().adjoint().conjugate()))
        .singleElement()
        .asString()
        .contains("transposed", "snapshots × sensors", "--axes");
  }

  @ParameterizedTest
  @CsvSource({"4", "8", "16", "50"})
  void strongOffsetsAreNoTransposition(int snapshots) {
    assertThat(
            look(
                DOA,
                () -> {
                  Matrix y = sources(snapshots, 20);
                  for (int i = 0; i < y.rows(); i++) {
                    double offset = 10 * random.nextGaussian();
                    for (int j = 0; j < snapshots; j++) {
                      y.add(i, j, offset, 0);
                    }
                  }
                  return y;
                }))
        .isEmpty();
  }

  @Test
  void aListForEachSnapshotIsATransposition() {
    Frame frame =
        new Frame(
            new FlatMatrix("y", new double[24], new double[24], 3),
            null,
            null,
            null,
            Frame.Truth.NONE);

    assertThat(warnings(DOA, List.of(() -> frame)))
        .singleElement()
        .asString()
        .contains("transposed");
  }

  @Test
  void realSamplesAreToldWithOrWithoutAnImaginaryPartOfZeros() {
    for (double[] imaginary : Arrays.asList(null, new double[80])) {
      assertThat(look(DOA, () -> Matrix.ofRowMajor(8, sources(10, 20).rowMajorRe(), imaginary)))
          .singleElement()
          .asString()
          .contains("real", "mirrored");
    }
  }

  @Test
  void badFramesAreLeftToTheRun() {
    assertThat(look(DOA, () -> Matrix.zeros(7, 1, true))).isEmpty();
    assertThat(look(DOA, () -> Matrix.zeros(8, 4, true))).isEmpty();
    assertThat(look(DOA, () -> sources(4, 20).scaled(Double.POSITIVE_INFINITY))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"true, 3, 30", "false, 3, 30", "true, 6, 20", "false, 6, 20", "false, 2, 15"})
  void theOrderOfSubcarriersIsTold(boolean guards, int paths, double snrDb) {
    int[] ascending = IntStream.range(-32, 32).filter(bin -> guards || isUsed(bin)).toArray();
    int[] fft =
        IntStream.concat(
                Arrays.stream(ascending).filter(bin -> bin >= 0),
                Arrays.stream(ascending).filter(bin -> bin < 0))
            .toArray();

    assertThat(look(channel(ascending), () -> response(ascending, paths, snrDb))).isEmpty();
    assertThat(look(channel(fft), () -> response(fft, paths, snrDb))).isEmpty();
    assertThat(look(channel(ascending), () -> response(fft, paths, snrDb)))
        .singleElement()
        .asString()
        .contains("rows seem to be in FFT order", "fftshift");
    assertThat(look(channel(fft), () -> response(ascending, paths, snrDb)))
        .singleElement()
        .asString()
        .contains("rows seem to ascend");
  }

  @Test
  void aSpurIsNoMistakeAndHidesNone() {
    int[] bins = IntStream.rangeClosed(-28, 28).filter(FirstLookTest::isUsed).toArray();
    Supplier<Matrix> spurred =
        () -> {
          Matrix y = response(bins, 3, 30);
          y.setBlock(10, 0, Matrix.ofRowMajor(1, new double[] {100, 100}, new double[2]));
          return y;
        };

    assertThat(look(channel(bins), spurred)).isEmpty();
    assertThat(look(channel(bins), () -> spurred.get().adjoint().conjugate()))
        .singleElement()
        .asString()
        .contains("antennas × subcarriers");
  }

  private static List<String> look(Model model, Supplier<Matrix> y) {
    return warnings(model, Collections.nCopies(4, () -> Frame.of(y.get(), Frame.Truth.NONE)));
  }

  private Matrix sources(int snapshots, double snrDb) {
    return new ArrayScene(
            SensorArray.uniformLine(8, 0.5, 1, null),
            new double[] {-20, 35},
            5,
            null,
            ArrayScene.Signals.independent(snapshots),
            snrDb)
        .draw(1, random.nextInt(1000))
        .frame()
        .y()
        .withRows(8);
  }

  private static boolean isUsed(int bin) {
    return bin != 0 && Math.abs(bin) <= 28;
  }

  private static Model channel(int[] bins) {
    double[] hertz = Arrays.stream(bins).mapToDouble(bin -> bin * SPACING_HZ).toArray();
    return Recipes.of("model: {type: channel, frequencies_hz: " + Arrays.toString(hertz) + "}")
        .model();
  }

  /** At two antennas, with only noise in the DC and guard rows. */
  private Matrix response(int[] bins, int paths, double snrDb) {
    Matrix columns =
        new Subcarriers(Arrays.stream(bins).mapToDouble(bin -> bin * SPACING_HZ).toArray())
            .manifold()
            .responses(random.doubles(paths, 0, 600e-9).toArray());
    return columns
        .times(gaussian(paths, 1.0 / paths))
        .withRowsScaled(Arrays.stream(bins).mapToDouble(bin -> isUsed(bin) ? 1 : 0).toArray())
        .minus(gaussian(bins.length, Math.pow(10, -snrDb / 10)));
  }

  private Matrix gaussian(int rows, double power) {
    Supplier<double[]> part =
        () -> DoubleStream.generate(random::nextGaussian).limit(2L * rows).toArray();
    return Matrix.ofRowMajor(rows, part.get(), part.get()).scaled(Math.sqrt(power / 2));
  }

  private static List<String> warnings(Model model, List<Supplier<Frame>> frames) {
    return FirstLook.inFrames(
            new Recipe(model, Fbsbl.defaults()), JsonNodeFactory.instance.objectNode(), frames)
        .map(found -> found.what() + ". " + found.advice())
        .stream()
        .toList();
  }
}
