package org.fbsbl.experiment;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.config.Storage;
import org.fbsbl.format.Npy;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Blas;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.Scores;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.report.TextTable;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Observation;
import org.jspecify.annotations.Nullable;

/** Times the solvers, their floor and the whole job on one scene, on one core. */
public final class Benchmark {
  private static final List<String> HEADER =
      List.of(
          "solver",
          "us_per_frame",
          "fastest",
          "slowest",
          "floors",
          "frames",
          "nmse_db",
          "ospa_deg");

  private static final int BATCH = 32;

  private final BenchScene kind;
  private final Scene scene;
  private final Duration budget;
  private final List<Frame> frames;
  private final IntSupplier floor;
  private final List<List<@Nullable Object>> rows = new ArrayList<>();

  /** Each timing takes about twice the {@code budget}, after its warm-up. */
  public Benchmark(BenchScene kind, Duration budget) {
    this.kind = kind;
    this.budget = budget;
    scene = kind.scene();
    frames =
        IntStream.range(0, kind.frames())
            .mapToObj(i -> scene.draw(BenchScene.SEED, i).frame())
            .toList();
    floor = floor();
  }

  /** Comes first, as the other timings are given in its units too. */
  public void timeFloor() {
    add(
        kind == BenchScene.I ? "Y Yᴴ" : "matched filter",
        Timing.warm(budget, floor, this::floorTime),
        floor.getAsInt(),
        List.of());
  }

  /** Solvers are chosen by the start of their names; all of them for none. */
  public void timeSolvers(List<String> names) {
    for (BenchScene.Contender contender : kind.contenders()) {
      if (names.isEmpty() || names.stream().anyMatch(contender.name()::startsWith)) {
        time(contender.name(), recipe(contender));
      }
    }
  }

  /** The default solver from Parquet to Parquet, less the job's fixed cost. */
  public void timeJob(SparkSession spark, Storage storage, Path scratch) throws IOException {
    JobTiming job = new JobTiming(spark, storage, scene, recipe(kind.contenders().get(0)), scratch);
    add(
        "whole job, adaptive",
        job.perFurtherFrame(budget, this::floorTime),
        job.frames(),
        List.of());
  }

  /** The dictionary, the frames side by side, and their truth, as .npy files for a peer. */
  public void save(java.nio.file.Path folder) throws IOException {
    if (!kind.suitsJob()) {
      return;
    }
    Matrix phi = dictionary();
    List<Scene.Draw> draws =
        IntStream.range(0, frames.size()).mapToObj(i -> scene.draw(BenchScene.SEED, i)).toList();
    Map<String, List<Matrix>> arrays = new LinkedHashMap<>();
    arrays.put("phi", List.of(phi));
    arrays.put("y", frames.stream().map(frame -> frame.y().withRows(phi.rows())).toList());
    arrays.put("x", draws.stream().map(Scene.Draw::amplitudes).toList());
    if (!(scene instanceof GaussianScene)) {
      arrays.put("positions", draws.stream().map(draw -> Matrix.vector(draw.positions())).toList());
    }
    Files.createDirectories(folder);
    for (Map.Entry<String, List<Matrix>> array : arrays.entrySet()) {
      try (OutputStream out =
          new BufferedOutputStream(
              Files.newOutputStream(folder.resolve(kind + "-" + array.getKey() + ".npy")))) {
        Npy.write(out, Matrix.beside(array.getValue().get(0).rows(), array.getValue()));
      }
    }
  }

  public TextTable table() {
    return TextTable.of(HEADER, rows);
  }

  /** One batched product Φᴴ Y, which on an array is a beamformer. For a long frame it is Y Yᴴ. */
  private IntSupplier floor() {
    Matrix phi = dictionary();
    List<Matrix> some =
        frames.stream().limit(BATCH).map(frame -> frame.y().withRows(phi.rows())).toList();
    if (kind == BenchScene.I) {
      return () -> Blas.scatter(some.get(0), 0, some.get(0).columns()).rows() > 0 ? 1 : 0;
    }
    List<Matrix> batch = kind == BenchScene.F ? some.subList(0, 1) : some;
    Matrix y = Matrix.beside(phi.rows(), batch);
    return () -> Blas.adjointTimes(phi, y).columns() > 0 ? batch.size() : 0;
  }

  private double floorTime() {
    return Timing.slice(budget, floor);
  }

  /** A slow solver gets as many of the frames as fit a fifth of the budget. */
  private void time(String name, Recipe recipe) {
    List<Scores> scores = new ArrayList<>();
    double milliseconds = 0;
    double fastest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < frames.size() && milliseconds < budget.toMillis(); i++) {
      Measurement measured = Measurement.of(recipe, frames.get(i));
      scores.add(measured.scores());
      fastest = Math.min(fastest, measured.milliseconds());
      milliseconds = fastest * scores.size();
    }
    Dictionary dictionary = recipe.model().dictionaryFor(frames.get(0));
    List<Observation> timed =
        frames
            .subList(
                0,
                Math.max(
                    1, milliseconds < budget.toMillis() / 5.0 ? frames.size() : scores.size() / 5))
            .stream()
            .map(frame -> recipe.observe(frame, dictionary))
            .toList();
    IntSupplier solveAll =
        () -> {
          for (int first = 0; first < timed.size(); first += BATCH) {
            recipe
                .solver()
                .batch(dictionary, timed.subList(first, Math.min(timed.size(), first + BATCH)))
                .forEach(solve -> recipe.model().interpret(solve.get()));
          }
          return timed.size();
        };
    add(name, Timing.warm(budget, solveAll, this::floorTime), scores.size(), scores);
  }

  private void add(String name, Timing timing, long count, List<Scores> scores) {
    Double nmse = mean(scores.stream().map(Scores::nmse));
    Double ospa = mean(scores.stream().map(Scores::ospaDeg));
    rows.add(
        Arrays.asList(
            name,
            timing.median(),
            timing.fastest(),
            timing.slowest(),
            timing.floors(),
            count,
            nmse == null ? null : 10 * Math.log10(nmse),
            ospa));
  }

  private static @Nullable Double mean(Stream<@Nullable Double> values) {
    OptionalDouble mean =
        values.filter(Objects::nonNull).mapToDouble(Double::doubleValue).average();
    return mean.isPresent() ? mean.getAsDouble() : null;
  }

  private Recipe recipe(BenchScene.Contender contender) {
    return new Recipe(kind.model(scene, contender.solver().algorithm()), contender.solver());
  }

  private Matrix dictionary() {
    return kind.model(scene, Algorithm.PAPER).dictionaryFor(frames.get(0)).matrix();
  }
}
