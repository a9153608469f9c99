package org.fbsbl.model.linear;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Limits;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Model;
import org.fbsbl.model.ModelKeys;
import org.fbsbl.model.ModelType;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SceneKeys;
import org.fbsbl.model.trouble.FaultKeys;
import org.fbsbl.solver.Dictionary;

/** The keys of {@code type: linear}. */
public final class LinearType implements ModelType {
  private static final List<String> SWEEPABLE =
      List.of(
          "snr_db",
          "rows",
          "columns",
          "block_size",
          "active_blocks",
          "snapshots",
          "spread_db",
          "block_correlation",
          "snapshot_correlation");

  @Override
  public String name() {
    return "linear";
  }

  @Override
  public List<String> keys() {
    return List.of("dictionary", "rows", "block_size", "block_sizes");
  }

  @Override
  public Model read(ModelKeys keys) {
    Section section = keys.section();
    DataFiles files = keys.files();
    LinearModel.Blocks blocks = blocks(keys);
    Optional<Matrix> supplied = files.suppliedDictionary();
    if (supplied.isPresent()) {
      section.refuse("as the dictionary is given as a matrix", "dictionary", "rows");
      return new LinearModel.Shared(blocks.divide(supplied.get()));
    }
    if (!section.has("dictionary")) {
      if (!section.has("rows")) {
        throw new UsageException(
            "model.dictionary is missing; if each frame brings its own, give model.rows instead");
      }
      return new LinearModel.PerFrame(section.required("rows", Value::count), blocks);
    }
    section.refuse("as the dictionary has its own", "rows");
    section.required("dictionary", Value::text);
    Value file = section.require("dictionary");
    if (!files.isTable(file)) {
      return new LinearModel.Shared(blocks.divide(files.matrix(file)));
    }
    Map<String, Dictionary> dictionaries = new TreeMap<>();
    files
        .table(file)
        .forEach(
            (id, phi) ->
                dictionaries.put(
                    id, section.checked("dictionary " + id, () -> blocks.divide(phi))));
    return new LinearModel.Keyed(dictionaries);
  }

  private static LinearModel.Blocks blocks(ModelKeys keys) {
    Section section = keys.section();
    if (!section.has("block_sizes")) {
      if (section.peek("block_size").filter(value -> value.is("learn")).isPresent()) {
        if (!keys.adaptive()) {
          throw section
              .require("block_size")
              .error("only the adaptive schedule of fbsbl learns the blocks");
        }
        section.note("block_size", "learn");
        return new LinearModel.Blocks(LinearModel.Blocks.LEARN, new int[0], keys.correlations(1));
      }
      int size = section.get("block_size", Value::count, 1);
      return new LinearModel.Blocks(size, new int[0], keys.correlations(size));
    }
    section.refuse("as block_sizes is given", "block_size");
    int[] sizes =
        section.required(
            "block_sizes", list -> list.items().stream().mapToInt(Value::count).toArray());
    return new LinearModel.Blocks(
        1, sizes, keys.correlations(Arrays.stream(sizes).max().orElse(1)));
  }

  @Override
  public Set<String> sweepable() {
    return Set.copyOf(SWEEPABLE);
  }

  @Override
  public Function<Section, Scene> scenes(DataFiles files, long seed) {
    Map<List<Integer>, Matrix> dictionaries = new HashMap<>();
    return section -> {
      section.allowing(List.of("type", FaultKeys.SECTION, "complex"), SWEEPABLE);
      int rows = section.required("rows", Value::count);
      int columns = section.get("columns", Value::count, 2 * rows);
      boolean complex = section.get("complex", Value::flag, false);
      Limits.requireDictionary(rows, columns, complex);
      GaussianScene.Weights weights =
          new GaussianScene.Weights(
              section.required("active_blocks", value -> (int) value.whole(0, columns)),
              SceneKeys.columns(section, "snapshots", Math.max(rows, columns)),
              section.get("spread_db", Value::number, 0.0),
              SceneKeys.correlation(section, "block_correlation"),
              SceneKeys.correlation(section, "snapshot_correlation"));
      Matrix phi =
          dictionaries.computeIfAbsent(
              List.of(rows, columns),
              size -> GaussianScene.dictionary(rows, columns, complex, seed));
      return new GaussianScene(
          phi,
          section.get("block_size", Value::count, 1),
          weights,
          section.required("snr_db", Value::number));
    };
  }
}
