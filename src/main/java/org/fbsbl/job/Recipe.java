package org.fbsbl.job;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Limits;
import org.fbsbl.config.Section;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Model;
import org.fbsbl.model.ModelKeys;
import org.fbsbl.model.ModelType;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.Observation;

/** All that an executor needs to turn frames into estimates. */
public record Recipe(
    Model model, Fbsbl solver, boolean skipsMissing, Corrections corrections, List<String> idleKeys)
    implements Serializable {
  public Recipe(Model model, Fbsbl solver) {
    this(model, solver, false, Corrections.NONE, List.of());
  }

  /** From the model and solver of a job file; its other keys are left unread. */
  public static Recipe read(Section file, DataFiles files) {
    return read(file, files, RecordingNeeds.Medium.NONE);
  }

  /** The same, for frames that may come from recordings. */
  public static Recipe read(Section file, DataFiles files, RecordingNeeds.Medium medium) {
    Job.allowKeys(file);
    Section section = file.section("model");
    ModelType type = ModelRegistry.ofModel(section);
    Section solverKeys = file.section("solver");
    Fbsbl solver = new SolverSection(solverKeys).read(type.usualGoal());
    if (files.suppliedDictionary().isPresent() && !type.keys().contains("dictionary")) {
      throw section.require("type").error("only a linear model takes a dictionary");
    }
    section.allowing(ModelKeys.COMMON, type.keys());
    ModelKeys keys =
        new ModelKeys(section, files, solver.algorithm() == Algorithm.ADAPTIVE, medium);
    Model model = section.checked("", () -> type.read(keys));
    IdleKeys.warn(solverKeys, section, model);
    Fbsbl whole = new NoiseKey(solverKeys, files).applyTo(solver, model);
    if (solverKeys.has("min_active")
        && medium == RecordingNeeds.Medium.NONE
        && !model.space().factors().isEmpty()) {
      // Arrays and channels have one dictionary, so a count that it cannot hold is the job's error.
      Dictionary dictionary =
          model.dictionaryFor(Frame.of(Matrix.zeros(1, 1, true), Frame.Truth.NONE));
      solverKeys.checked("min_active", () -> whole.batch(dictionary, List.of()));
    }
    return new Recipe(
        model,
        whole,
        keys.skipsMissing(),
        Corrections.read(section, files, model, medium),
        file.warnings());
  }

  /** Doubts about the settings, to show before a run. */
  public List<String> warnings() {
    return Stream.concat(idleKeys.stream(), model.warnings().stream()).toList();
  }

  /** The first thing to do with a frame that was read. */
  public Frame corrected(Frame frame) {
    return corrections.applyTo(frame, model);
  }

  /** The frame as the solver takes it. Throws {@link IllegalArgumentException} for a bad frame. */
  public Observation observe(Frame frame, Dictionary dictionary) {
    Limits.require("the frame's number of values", frame.y().re().length, Limits.FRAME_VALUES);
    Matrix y = frame.y().withGaps(dictionary.rows());
    Optional<String> gap = Double.isFinite(y.norm()) ? Optional.empty() : frame.y().firstGap();
    if (gap.isPresent() && !skipsMissing) {
      throw new IllegalArgumentException(
          gap.get()
              + ", expected a finite number; model.missing: skip solves a frame without such"
              + " samples");
    }
    Limits.require(
        "the frame's number of weights",
        (double) mostWeights(frame, dictionary) * y.columns(),
        4 * Limits.FRAME_VALUES);
    if (!dictionary.snapshotCorrelation().equals(Correlation.NONE)) {
      Limits.require("the number of correlated snapshots", y.columns(), Limits.CORRELATED_WEIGHTS);
    }
    Observation observation = model.observe(frame, y, gap.isPresent());
    if (needsTruth()) {
      observation =
          observation.withTrueSupport(trueSupport(frame.truth(), dictionary, y.columns()));
    }
    return frame.noiseVariance() == null
        ? observation
        : observation.withNoiseVariance(frame.noiseVariance());
  }

  public boolean needsTruth() {
    return solver.algorithm() == Algorithm.ORACLE;
  }

  /**
   * For each snapshot. An array lists about as many sources as it has sensors at most, whatever its
   * grid.
   */
  private int mostWeights(Frame frame, Dictionary dictionary) {
    return model.isSensorArray()
            && solver.algorithm() == Algorithm.ADAPTIVE
            && frame.truth().x() == null
        ? Math.min(dictionary.rows(), dictionary.columns())
        : dictionary.columns();
  }

  private int[] trueSupport(Frame.Truth truth, Dictionary dictionary, int snapshots) {
    int[] support = truth.supportIn(dictionary, snapshots);
    return support != null
        ? support
        : model
            .supportOf(truth)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the frame has no truth, expected its support for the oracle"));
  }
}
