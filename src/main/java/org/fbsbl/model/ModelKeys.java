package org.fbsbl.model;

import java.util.List;
import java.util.Optional;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;
import org.fbsbl.solver.Correlation;

/**
 * The {@code model} section of a job file, and the keys that several models share.
 *
 * @param adaptive whether the solver is the adaptive schedule, which alone leaves the grid
 */
public record ModelKeys(
    Section section, DataFiles files, boolean adaptive, RecordingNeeds.Medium medium) {
  public static final List<String> COMMON =
      List.of("type", "block_correlation", "snapshot_correlation", "missing", "swap_iq");

  /** Whether a frame is solved without its NaN and null samples, rather than rejected. */
  public boolean skipsMissing() {
    boolean skips =
        section
            .get("missing", value -> value.oneOf(List.of("reject", "skip")), "reject")
            .equals("skip");
    if (skips && !adaptive) {
      throw section.require("missing").error("only the adaptive schedule of fbsbl skips samples");
    }
    return skips;
  }

  public Gridding gridding(int taps) {
    boolean refine = section.get("refine", Value::flag, adaptive);
    if (refine && !adaptive) {
      throw section.require("refine").error("only the adaptive schedule of fbsbl leaves the grid");
    }
    return new Gridding(
        section.peek("grid_points").stream().mapToInt(Value::count).findFirst(), refine, taps);
  }

  public WeightStructure correlations(int largestBlock) {
    Correlation inBlock = correlation("block_correlation");
    if (largestBlock == 1 && !inBlock.equals(Correlation.NONE)) {
      section.warn(
          "block_correlation",
          "has no effect, as every block is one weight; for correlated columns, set"
              + " snapshot_correlation");
    }
    return new WeightStructure(inBlock, correlation("snapshot_correlation"));
  }

  private Correlation correlation(String key) {
    Optional<Value> given = section.peek(key);
    if (given.isEmpty() || given.get().isNumber()) {
      return section.checked(key, () -> Correlation.ar1(section.get(key, Value::number, 0.0)));
    }
    Value value = given.get();
    if (value.is("learn")) {
      section.note(key, "learn");
      return Correlation.LEARN;
    }
    if (value.isList()) {
      double[] parts = section.required(key, Value::numbers);
      if (parts.length != 2) {
        throw value.expected("an AR(1) coefficient, a complex one as [re, im], a file, or learn");
      }
      return section.checked(key, () -> new Correlation.Autoregressive(parts[0], parts[1]));
    }
    section.note(key, value.text());
    return section.checked(key, () -> new Correlation.Given(files.matrix(value)));
  }
}
