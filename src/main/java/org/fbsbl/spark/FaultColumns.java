package org.fbsbl.spark;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.noise.Finding;

/**
 * The columns that say what was wrong with a frame. They are younger than the first release, whose
 * inputs may have had columns of the same names, so each yields its name to the input's.
 */
public final class FaultColumns {
  public static final String NOISE_MODEL = "noise_model";
  public static final String MODEL_ERROR_DB = "model_error_db";
  public static final String FAULTS = "faults";
  public static final String FAULT_DB = "fault_db";

  /** In a fault's label, between its kind and its row or column. */
  public static final String AT = ":";

  static final List<ResultColumn> ALL =
      List.of(
          column("suspect_rows", ResultColumn.Type.INTEGERS, Estimate::suspectRows),
          column("suspect_columns", ResultColumn.Type.INTEGERS, Estimate::suspectColumns),
          column(NOISE_MODEL, ResultColumn.Type.TEXT, estimate -> word(estimate.noiseModel())),
          new ResultColumn(
              MODEL_ERROR_DB,
              ResultColumn.Type.NUMBER,
              frame -> ResultColumn.boxed(frame.estimate().modelErrorDb())),
          column(
              FAULTS,
              ResultColumn.Type.TEXTS,
              estimate -> estimate.findings().stream().map(Finding::label).toArray(String[]::new)),
          column(
              FAULT_DB,
              ResultColumn.Type.NUMBERS,
              estimate -> estimate.findings().stream().mapToDouble(Finding::decibels).toArray()));

  private FaultColumns() {}

  /** What one of these columns is called beside the input's {@code carried} columns. */
  public static String nameBeside(Collection<String> carried, String name) {
    return Names.contains(carried, name) ? nameBeside(carried, "fbsbl_" + name) : name;
  }

  /** A noise model or a kind of fault, as the table spells it. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static ResultColumn column(
      String name, ResultColumn.Type type, Function<Estimate, Object> source) {
    return new ResultColumn(name, type, frame -> source.apply(frame.estimate()));
  }
}
