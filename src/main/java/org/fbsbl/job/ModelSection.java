package org.fbsbl.job;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.ChannelModel;
import org.fbsbl.model.Correlations;
import org.fbsbl.model.DoaModel;
import org.fbsbl.model.LinearModel;
import org.fbsbl.model.Model;
import org.fbsbl.model.Sampling;
import org.fbsbl.model.SensorArray;
import org.fbsbl.model.Subcarriers;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Goal;

/** The {@code model} keys of a job file. */
final class ModelSection {
  private static final List<String> COMMON =
      List.of("type", "block_correlation", "snapshot_correlation");
  private static final List<String> LINEAR =
      List.of("dictionary", "rows", "block_size", "block_sizes");
  private static final List<String> DOA =
      List.of(ArraySection.keysWith("range_deg", "grid_points", "refine"));
  private static final List<String> CHANNEL =
      List.of(
          "frequencies_hz",
          "output_frequencies_hz",
          "delay_range_s",
          "cluster_taps",
          "grid_points",
          "refine");

  private final Section section;
  private final DataFiles files;
  private final String type;
  private boolean adaptive;

  ModelSection(Section section, DataFiles files) {
    this.section = section;
    this.files = files;
    if (!section.has("type")) {
      allow(section, Stream.of(LINEAR, DOA, CHANNEL).flatMap(List::stream).toList());
      throw new UsageException("model.type is missing; expected linear, doa or channel");
    }
    type = section.required("type", value -> value.oneOf(List.of("linear", "doa", "channel")));
  }

  Goal usualGoal() {
    return type.equals("channel") ? Goal.RECONSTRUCT : Goal.DETECT;
  }

  Model readFor(Algorithm algorithm) {
    adaptive = algorithm == Algorithm.ADAPTIVE;
    if (files.suppliedDictionary().isPresent() && !type.equals("linear")) {
      throw section.require("type").error("only a linear model takes a dictionary");
    }
    return section.checked(
        "",
        () ->
            switch (type) {
              case "linear" -> linear();
              case "doa" -> doa();
              default -> channel();
            });
  }

  private Model linear() {
    allow(section, LINEAR);
    int[] sizes = {};
    int size = 1;
    if (section.has("block_sizes")) {
      section.refuse("as block_sizes is given", "block_size");
      sizes =
          section.required(
              "block_sizes", list -> list.items().stream().mapToInt(Value::count).toArray());
    } else {
      size = section.get("block_size", Value::count, 1);
    }
    LinearModel.Blocks blocks =
        new LinearModel.Blocks(size, sizes, correlations(Arrays.stream(sizes).max().orElse(size)));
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

  private Model doa() {
    allow(section, DOA);
    SensorArray array = ArraySection.read(section, files);
    double[] range =
        section.get("range_deg", Value::range, new double[] {-array.limitDeg(), array.limitDeg()});
    DoaModel model = DoaModel.of(array, range[0], range[1], gridPoints(), correlations(1));
    section.note("grid_points", model.sampling().grid().points());
    return model;
  }

  private Model channel() {
    allow(section, CHANNEL);
    Subcarriers measured = SubcarrierKeys.read(section, "frequencies_hz", files);
    Subcarriers output =
        section.has("output_frequencies_hz")
            ? SubcarrierKeys.read(section, "output_frequencies_hz", files)
            : measured;
    double period = measured.unambiguousDelay();
    double[] range =
        section.get("delay_range_s", Value::range, new double[] {-period / 2, period / 2});
    int taps = section.get("cluster_taps", Value::count, 1);
    ChannelModel model =
        ChannelModel.of(measured, output, range, gridPoints(), taps, correlations(taps));
    section.note("grid_points", model.sampling().grid().points());
    return model;
  }

  private Sampling.Request gridPoints() {
    boolean refine = section.get("refine", Value::flag, adaptive);
    if (refine && !adaptive) {
      throw section.require("refine").error("only the adaptive schedule of fbsbl leaves the grid");
    }
    return new Sampling.Request(
        section.peek("grid_points").stream().mapToInt(Value::count).findFirst(), refine);
  }

  private Correlations correlations(int largestBlock) {
    Correlation inBlock = correlation("block_correlation");
    if (largestBlock == 1 && !inBlock.equals(Correlation.NONE)) {
      section.warn(
          "block_correlation",
          "has no effect, as every block is one weight; for correlated columns, set"
              + " snapshot_correlation");
    }
    return new Correlations(inBlock, correlation("snapshot_correlation"));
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

  private static void allow(Section section, List<String> keys) {
    section.allowing(
        Stream.concat(COMMON.stream(), keys.stream()).distinct().toArray(String[]::new));
  }
}
