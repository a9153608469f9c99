package org.fbsbl.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.fbsbl.model.RecordingNeeds;

/**
 * A job file, checked.
 *
 * @param maxRejected the share of frames that may be rejected before the exit status says so
 * @param defaulted the keys whose value is their default
 */
public record Job(
    Path input,
    Origin origin,
    Path output,
    Recipe recipe,
    List<String> groupBy,
    Optional<TrackKeys> tracks,
    double maxRejected,
    Reruns reruns,
    JobSettings settings,
    Set<String> defaulted) {

  /**
   * How a campaign that grows is kept.
   *
   * @param stepFrames how many frames are published at a time; empty to let the run choose
   */
  public record Reruns(boolean dropsVanished, OptionalLong stepFrames) {
    public static final Reruns USUAL = new Reruns(false, OptionalLong.empty());
  }

  public static Job read(Section file, DataFiles files) {
    allowKeys(file);
    Path input = file.required("input", Value::path);
    if (!file.has("output")) {
      throw new UsageException(
          "output is missing; add it to the job file, or pass --set output=DIR");
    }
    Path output = file.required("output", Value::path);
    List<String> groupBy =
        file.section("summary")
            .allowing("group_by")
            .get(
                "group_by",
                names -> names.items().stream().map(Value::text).distinct().toList(),
                List.of());
    double maxRejected = file.get("max_rejected", Job::share, 0.05);
    Reruns reruns =
        new Reruns(
            file.get("vanished_input", value -> value.oneOf(List.of("error", "drop")), "error")
                .equals("drop"),
            file.optional("step_frames", value -> value.whole(1, 1L << 40)).stream()
                .mapToLong(frames -> frames)
                .findAny());
    InputForm form = formOf(file, files, input);
    Recipe recipe = Recipe.read(file, files, mediumOf(file, form));
    Optional<TrackKeys> tracks =
        file.has(TrackKeys.SECTION)
            ? Optional.of(
                TrackKeys.read(
                    file,
                    recipe.model(),
                    List.of(TrackKeys.FILE),
                    form.medium() != RecordingNeeds.Medium.NONE))
            : Optional.empty();
    return new Job(
        input,
        originOf(file, form, recipe),
        output,
        recipe,
        groupBy,
        tracks,
        maxRejected,
        reruns,
        new JobSettings(file.resolved(), files.digests()),
        file.defaulted());
  }

  /** One line for each key in which this job would give other results than an earlier one. */
  public List<String> differencesFrom(JobSettings earlier) {
    return settings.differencesFrom(earlier, defaulted);
  }

  /** For a folder that an earlier release began, and whose defaults then stay. */
  public Job continuing(JobSettings earlier) {
    if (!(origin instanceof Origin.Recordings recordings)) {
      return this;
    }
    ObjectNode values = settings.values().deepCopy();
    Framing framing =
        recordings
            .framing()
            .continuing(
                earlier.values().path(Framing.SECTION),
                (ObjectNode) values.required(Framing.SECTION));
    return new Job(
        input,
        new Origin.Recordings(recordings.form(), framing),
        output,
        recipe,
        groupBy,
        tracks,
        maxRejected,
        reruns,
        new JobSettings(values, settings.digests()),
        defaulted);
  }

  /** A recording that is named alone may have any name. */
  public static InputForm formOf(Section file, DataFiles files, Path input) {
    if (file.has(ArrayLayout.SECTION)) {
      return InputForm.ARRAYS;
    }
    Packing packing = packing(file);
    if (packing.raw() != null) {
      return packing.isRadio() ? InputForm.RADIO : InputForm.SOUND;
    }
    return InputForm.of(files.storage(), input, file.has(Framing.SECTION))
        .orElse(file.has(Framing.SECTION) ? InputForm.SOUND : InputForm.TABLE);
  }

  public static RecordingNeeds.Medium mediumOf(Section file, InputForm form) {
    return form == InputForm.SOUND && packing(file).isRadio()
        ? RecordingNeeds.Medium.RADIO
        : form.medium();
  }

  private static Packing packing(Section file) {
    return file.has(Framing.SECTION)
        ? Packing.read(file.section(Framing.SECTION))
        : new Packing(null, null, false);
  }

  public static Origin originOf(Section file, InputForm form, Recipe recipe) {
    if (form.medium() != RecordingNeeds.Medium.NONE) {
      return new Origin.Recordings(form, Framing.read(file, recipe, form));
    }
    file.refuse("as the input holds no recordings", Framing.SECTION);
    return form == InputForm.ARRAYS
        ? new Origin.ArrayFiles(ArrayLayout.read(file))
        : new Origin.Table();
  }

  static void allowKeys(Section file) {
    file.allowing(
        "input",
        ArrayLayout.SECTION,
        Framing.SECTION,
        "output",
        "model",
        "solver",
        "summary",
        TrackKeys.SECTION,
        "max_rejected",
        "vanished_input",
        "step_frames");
  }

  private static double share(Value value) {
    if (value.number() < 0 || value.number() > 1) {
      throw value.expected("a share of the frames, from 0 to 1");
    }
    return value.number();
  }
}
