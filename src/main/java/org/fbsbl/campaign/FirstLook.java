package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.fbsbl.campaign.input.InputFile;
import org.fbsbl.campaign.input.InputKind;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.campaign.recording.Cutting;
import org.fbsbl.campaign.recording.Excerpter;
import org.fbsbl.campaign.recording.OpenFiles;
import org.fbsbl.campaign.recording.Stretch;
import org.fbsbl.campaign.recording.Takes;
import org.fbsbl.campaign.store.Symptom;
import org.fbsbl.config.Storage;
import org.fbsbl.description.DescriptionCheck;
import org.fbsbl.job.Framing;
import org.fbsbl.job.Job;
import org.fbsbl.job.Origin;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.Model;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.FrameRows;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks a job's description against a few frames from across its input, on the driver. It never
 * fails a run.
 */
final class FirstLook {
  private static final Logger LOG = LoggerFactory.getLogger(FirstLook.class);
  private static final int FILES = 4;
  private static final int FRAMES = 12;

  /** So many are solved, for a mistake of layout or a poor fit. */
  private static final int SOLVED = 4;

  /** These two keep the look short; larger frames are not solved. */
  private static final long MOST_FRAME_BYTES = 4 << 20;

  private static final long MOST_DICTIONARY_VALUES = 1 << 20;

  private FirstLook() {}

  /**
   * The one finding that explains most, of the files that are still to be solved. It looks at all
   * files if there are none such, or if they would clear a job that was in doubt.
   */
  static Optional<Symptom> finding(
      SparkSession spark, Storage storage, InputTable input, Plan plan, Job job, boolean doubted) {
    List<InputFile> pending = plan.pending().stream().map(Slice::file).distinct().toList();
    List<InputFile> all = input.files().stream().filter(file -> file.frames() > 0).toList();
    Optional<Symptom> found =
        inFiles(spark, storage, input, pending.isEmpty() ? all : pending, job);
    return found.isEmpty() && doubted && !pending.isEmpty() && pending.size() < all.size()
        ? inFiles(spark, storage, input, all, job)
        : found;
  }

  /** Whether an earlier run's finding is one of these. */
  static boolean made(Symptom finding) {
    return finding.frames().isEmpty() && !InputRemarks.isUnused(finding);
  }

  private static Optional<Symptom> inFiles(
      SparkSession spark, Storage storage, InputTable input, List<InputFile> all, Job job) {
    return attempt(
            () ->
                job.origin() instanceof Origin.Recordings recordings
                    ? inRecordings(storage, spread(all, FILES), job, recordings.framing())
                    : inFrames(
                        job.recipe(),
                        job.settings().values(),
                        read(spark, input, all, job.recipe())))
        .flatMap(found -> found)
        .map(found -> new Symptom(found.kind(), found.what(), "", found.advice()));
  }

  static Optional<Mistake.Found> inFrames(
      Recipe recipe, JsonNode keys, List<Supplier<Frame>> sample) {
    Model model = recipe.model();
    List<Frame> all =
        sample.stream()
            .flatMap(frame -> attempt(frame::get).stream())
            .filter(frame -> attempt(() -> isWhole(model, frame)).orElse(false))
            .toList();
    List<Frame> frames = all.stream().filter(frame -> isLight(model, frame)).toList();
    List<Frame> few = spread(frames, SOLVED);
    return model.mistakes().stream()
        .flatMap(
            mistake ->
                Stream.of(mistake.isPlainToSee() ? spread(all, SOLVED) : few)
                    .filter(some -> !some.isEmpty())
                    .flatMap(
                        some -> attempt(() -> mistake.in(some)).flatMap(found -> found).stream()))
        .findFirst()
        .or(
            () ->
                DescriptionCheck.ofFrames(
                    recipe,
                    keys,
                    frames.stream()
                        .filter(
                            frame ->
                                attempt(() -> recipe.observe(frame, model.dictionaryFor(frame)))
                                    .isPresent())
                        .toList(),
                    () -> unexplained(recipe, few.stream())));
  }

  private static Optional<Mistake.Found> inRecordings(
      Storage storage, List<InputFile> files, Job job, Framing framing) throws IOException {
    FileSystem fileSystem = storage.fileSystem(job.input());
    Excerpter excerpter = new Excerpter();
    List<Callable<Frame>> frames = new ArrayList<>();
    try (OpenFiles open = new OpenFiles(fileSystem)) {
      for (InputFile file : files) {
        long first = 0;
        for (Stretch stretch : new Takes(framing).read(fileSystem, file.path()).stretches()) {
          Cutting cutting = Cutting.of(stretch, framing);
          for (long row : spread(file.frames(), FRAMES * 2 / 3 / files.size()).toArray()) {
            long frame = row - first;
            if (frame >= 0 && frame < cutting.frames()) {
              excerpter.add(cutting, open, frame);
              if ((long) cutting.length() * cutting.channels().length * Double.BYTES
                  <= MOST_FRAME_BYTES) {
                frames.add(() -> cutting.read(open, frame));
              }
            }
          }
          first += cutting.frames();
        }
      }
      Recipe recipe = job.recipe();
      return excerpter
          .excerpts()
          .flatMap(
              excerpts ->
                  DescriptionCheck.of(
                      recipe,
                      job.settings().values(),
                      excerpts,
                      () ->
                          unexplained(
                              recipe,
                              frames.stream().limit(1).flatMap(frame -> attempt(frame).stream()))));
    }
  }

  /** The median residual. A fault explains it, unless it is only a sensor that does not fit. */
  private static double unexplained(Recipe recipe, Stream<Frame> frames) {
    return StatUtils.percentile(
        frames
            .flatMap(
                frame ->
                    attempt(
                        () -> {
                          Dictionary dictionary = recipe.model().dictionaryFor(frame);
                          return recipe
                              .solver()
                              .solve(dictionary, recipe.observe(frame, dictionary));
                        })
                        .stream())
            .mapToDouble(
                estimate ->
                    !estimate.components().isEmpty()
                            && estimate.findings().stream()
                                .allMatch(
                                    found ->
                                        found.kind() == Finding.Kind.WRONG_ROW
                                            || found.kind() == Finding.Kind.INVERTED_ROW)
                        ? estimate.residual()
                        : 0)
            .toArray(),
        50);
  }

  private static boolean isWhole(Model model, Frame frame) {
    return frame.y().re().length % model.dictionaryFor(frame).rows() == 0;
  }

  private static boolean isLight(Model model, Frame frame) {
    Dictionary dictionary = model.dictionaryFor(frame);
    return (long) model.rows().orElse(dictionary.rows()) * dictionary.columns()
            <= MOST_DICTIONARY_VALUES
        && (long) frame.y().re().length * Double.BYTES <= MOST_FRAME_BYTES;
  }

  private static List<Supplier<Frame>> read(
      SparkSession spark, InputTable input, List<InputFile> all, Recipe recipe) {
    List<InputFile> light = upTo(MOST_FRAME_BYTES, all);
    if (!recipe.model().isSensorArray()) {
      return rows(spark, input, spread(light, 1), SOLVED, recipe);
    }
    return light.isEmpty()
        ? rows(spark, input, spread(upTo(FRAMES * MOST_FRAME_BYTES, all), 1), 1, recipe)
        : rows(spark, input, spread(light, affordable(light)), FRAMES, recipe);
  }

  private static List<InputFile> upTo(long frameBytes, List<InputFile> all) {
    return all.stream().filter(file -> file.contents().frameBytes() <= frameBytes).toList();
  }

  private static List<Supplier<Frame>> rows(
      SparkSession spark, InputTable input, List<InputFile> files, int total, Recipe recipe) {
    if (files.isEmpty()) {
      return List.of();
    }
    Sessions.prepareReader(spark, files);
    int count = total / files.size();
    Column rows =
        files.stream()
            .map(
                file ->
                    col(InputTable.FILE)
                        .equalTo(file.name())
                        .and(
                            col(InputKind.ROW)
                                .isin(FinishedRun.spreadRows(file.contents(), count))))
            .reduce(Column::or)
            .orElseThrow();
    Column key =
        functions.xxhash64(col(EstimateColumns.SOURCE_FILE), col(EstimateColumns.SOURCE_ROW));
    return input.read(files, rows).stream()
        .flatMap(
            table ->
                new TreeMap<>(FrameRows.read(table, key, count * files.size(), recipe))
                    .values().stream())
        .toList();
  }

  /** How many files to look into. A few rows can cost all of a file's pages. */
  private static int affordable(List<InputFile> files) {
    long bytes = Math.max(1, files.stream().mapToLong(InputFile::bytes).sum());
    double share = (double) FinishedRun.bytesToReadAgain(bytes) / bytes;
    return (int) Math.max(1, Math.min(FILES, share * files.size()));
  }

  private static <T> List<T> spread(List<T> all, int most) {
    return spread(all.size(), most).mapToObj(i -> all.get((int) i)).toList();
  }

  /** Up to so many of the numbers below a total, evenly. */
  private static LongStream spread(long total, int most) {
    return LongStream.range(0, Math.min(total, most))
        .map(i -> (2 * i + 1) * total / (2 * Math.min(total, most)));
  }

  /** What goes wrong here goes wrong in the run too, which says so in its own way. */
  private static <T> Optional<T> attempt(Callable<T> step) {
    try {
      return Optional.ofNullable(step.call());
    } catch (Exception e) {
      LOG.debug("left out of the first look", e);
      return Optional.empty();
    }
  }
}
