package org.fbsbl.model.trouble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SceneKeys;
import org.fbsbl.model.SeededRandom;

/** The keys under {@code scene.faults}, which every scene has. */
public final class FaultKeys {
  public static final String SECTION = "faults";

  private static final String[] KEYS = {
    "noisy_rows",
    "noisy_columns",
    "noisy_db",
    "dead_rows",
    "zero_rows",
    "zero_columns",
    "inverted_rows",
    "jammed_rows",
    "jammer_db",
    "noise_spread_db",
    "neighbour_correlation",
    "diffuse_db",
    "phase_error_deg",
    "gain_error_db",
    "errors_per_frame",
    "offset_db",
    "baseline_db",
    "glitches",
    "glitch_db",
    "clip",
    "missing"
  };

  /** Past this, the weaker of two things is lost in the rounding of their sum. */
  private static final double MOST_DB = 300;

  // What a campaign fixes has random of its own. Frames count from 0, and a dictionary takes -1.
  private static final long GAIN_DICE = -2;
  private static final long SPREAD_DICE = -3;
  private static final long OFFSET_DICE = -4;

  private final Section section;
  private final Scene sound;
  private final long seed;
  private final int rows;
  private final int columns;
  private final boolean complex;

  private FaultKeys(Section section, Scene sound, long seed) {
    this.section = section.allowing(KEYS);
    this.sound = sound;
    this.seed = seed;
    Matrix example = sound.draw(seed, 0).signal();
    rows = example.rows();
    columns = example.columns();
    complex = example.isComplex();
  }

  /** The scene with the faults that its section asks for, if any. */
  public static Scene read(Section scene, Scene sound, long seed) {
    return scene.has(SECTION)
        ? sound.inEachBand(band -> new FaultKeys(scene.section(SECTION), band, seed).scene())
        : sound;
  }

  private Scene scene() {
    refuseWithout("noisy_db", "noisy_rows", "noisy_columns");
    refuseWithout("jammer_db", "jammed_rows");
    refuseWithout("glitch_db", "glitches");
    refuseWithout("errors_per_frame", "phase_error_deg", "gain_error_db");
    // A field comes from outside, so it passes through the sensors' response as the sources do.
    List<Trouble> onSignal = new ArrayList<>();
    section
        .optional("diffuse_db", FaultKeys::level)
        .map(this::diffuseField)
        .ifPresent(onSignal::add);
    factors("dead_rows", rows, 0).map(Trouble.ScaledRows::new).ifPresent(onSignal::add);
    factors("inverted_rows", rows, -1).map(Trouble.ScaledRows::new).ifPresent(onSignal::add);
    Optional<Trouble> errors = responseErrors();
    errors.ifPresent(onSignal::add);
    Matrix gains = errors.orElse(null) instanceof Trouble.FixedGains fixed ? fixed.gains() : null;
    return new FaultyScene(sound, onSignal, onNoise(), onSamples(), gains);
  }

  private Optional<Trouble> responseErrors() {
    if (!complex) {
      section.refuse("as real frames have no phase", "phase_error_deg");
    }
    if (!section.has("gain_error_db") && !section.has("phase_error_deg")) {
      return Optional.empty();
    }
    Trouble.RandomGains errors =
        new Trouble.RandomGains(
            section.get("gain_error_db", value -> within(value, 0, MOST_DB), 0.0),
            section.get("phase_error_deg", value -> within(value, 0, 360), 0.0));
    return Optional.of(
        section.get("errors_per_frame", Value::flag, false)
            ? errors
            : new Trouble.FixedGains(
                errors.draw(rows, complex, new SeededRandom(seed, GAIN_DICE))));
  }

  private List<Trouble> onNoise() {
    List<Trouble> faults = new ArrayList<>();
    if (section.has("neighbour_correlation")) {
      faults.add(
          new Trouble.CorrelatedRows(SceneKeys.correlation(section, "neighbour_correlation")));
    }
    section
        .optional("noise_spread_db", value -> within(value, 0, MOST_DB))
        .map(this::spread)
        .ifPresent(faults::add);
    double louder = amplitude(section.get("noisy_db", FaultKeys::level, 20.0));
    factors("noisy_rows", rows, louder).map(Trouble.ScaledRows::new).ifPresent(faults::add);
    factors("noisy_columns", columns, louder)
        .map(Trouble.ScaledColumns::new)
        .ifPresent(faults::add);
    return faults;
  }

  /** In a receiver's order: what is added, then the converter's limits, then what is lost. */
  private List<Trouble> onSamples() {
    List<Trouble> faults = new ArrayList<>();
    Matrix offsets = new SeededRandom(seed, OFFSET_DICE).gaussian(rows, 1, complex);
    section
        .optional("offset_db", FaultKeys::level)
        .ifPresent(level -> faults.add(new Trouble.Offset(offsets, level)));
    section
        .optional("baseline_db", FaultKeys::level)
        .ifPresent(level -> faults.add(new Trouble.Offset(Matrix.vector(ones(rows)), level)));
    double jammerDb = section.get("jammer_db", FaultKeys::level, 20.0);
    for (int row : indices("jammed_rows", rows).orElse(new int[0])) {
      faults.add(new Trouble.Jammer(row, jammerDb));
    }
    double glitchDb = section.get("glitch_db", FaultKeys::level, 40.0);
    section
        .optional("glitches", value -> (int) value.whole(0, (long) rows * columns))
        .ifPresent(count -> faults.add(new Trouble.Glitches(count, glitchDb)));
    section.optional("clip", Value::positive).map(Trouble.Clipping::new).ifPresent(faults::add);
    factors("zero_rows", rows, 0).map(Trouble.ScaledRows::new).ifPresent(faults::add);
    factors("zero_columns", columns, 0).map(Trouble.ScaledColumns::new).ifPresent(faults::add);
    section
        .optional("missing", value -> within(value, 0, 1))
        .map(Trouble.Gaps::new)
        .ifPresent(faults::add);
    return faults;
  }

  private Trouble diffuseField(double levelDb) {
    Eigen coherence =
        Eigen.of(
            sound
                .diffuseCoherence()
                .orElseThrow(
                    () ->
                        section
                            .require("diffuse_db")
                            .error("only a doa scene has a diffuse field")));
    double power = SeededRandom.fromDecibels(levelDb);
    // Close sensors make the coherence singular, which rules out Cholesky's root.
    double[] roots =
        Arrays.stream(coherence.values()).map(v -> Math.sqrt(power * Math.max(0, v))).toArray();
    return new Trouble.Field(coherence.rotated().withRowsScaled(roots).adjoint());
  }

  /** Levels in even steps around the scene's own, in a random order. */
  private Trouble spread(double spreadDb) {
    double stepDb = spreadDb / Math.max(1, rows - 1);
    return new Trouble.ScaledRows(
        Arrays.stream(new SeededRandom(seed, SPREAD_DICE).choose(rows, rows))
            .mapToDouble(rank -> amplitude(stepDb * (rank - (rows - 1) / 2.0)))
            .toArray());
  }

  /** The factor at the indices that a key lists, and 1 elsewhere. */
  private Optional<double[]> factors(String key, int count, double factor) {
    return indices(key, count)
        .map(
            listed -> {
              double[] factors = ones(count);
              Arrays.stream(listed).forEach(index -> factors[index] = factor);
              return factors;
            });
  }

  private Optional<int[]> indices(String key, int count) {
    return section.optional(
        key,
        list ->
            list.items().stream()
                .mapToInt(item -> (int) item.whole(0, count - 1L))
                .distinct()
                .toArray());
  }

  private void refuseWithout(String key, String... users) {
    if (Arrays.stream(users).noneMatch(section::has)) {
      section.refuse("without " + String.join(" or ", users), key);
    }
  }

  private static double level(Value decibels) {
    return within(decibels, -MOST_DB, MOST_DB);
  }

  private static double within(Value value, double least, double most) {
    if (value.number() < least || value.number() > most) {
      throw value.expected("a number from " + (int) least + " to " + (int) most);
    }
    return value.number();
  }

  private static double amplitude(double decibels) {
    return Math.sqrt(SeededRandom.fromDecibels(decibels));
  }

  private static double[] ones(int count) {
    return DoubleStream.generate(() -> 1).limit(count).toArray();
  }
}
