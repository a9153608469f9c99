package org.fbsbl.campaign.store;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.campaign.fs.JsonFiles;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.JobSettings;
import org.fbsbl.spark.EstimateColumns;
import org.jspecify.annotations.Nullable;

/**
 * What one published step holds. It lies in the step's folder of estimates, so that one rename
 * publishes the results and the record of them together. Spark's file streams keep such a log too,
 * but do not notice a changed file, and take neither a part of a file nor files with different
 * columns.
 *
 * @param columns each carried column's type, in Spark's JSON
 * @param results the columns that solving added
 * @param coreSeconds its duration, times the cores that it ran on
 * @param version of the fbsbl that solved it
 * @param job what it was solved under; 1.0.0 kept that in run.json alone
 * @param files the size of each of its files, as table/name; 1.0.0 and 1.1.0 did not record them
 */
public record Step(
    int formatVersion,
    int number,
    List<Part> parts,
    Map<String, String> columns,
    List<String> results,
    double coreSeconds,
    String version,
    @Nullable JobSettings job,
    @Nullable Map<String, Long> files) {
  static final String FILE = "_step.json";

  /** As key=value, which makes Spark and pandas look inside. */
  static final String FOLDER_PREFIX = "fbsbl_step=";

  /**
   * Some rows of an input file, as that file then was.
   *
   * @param derived the columns that the file's notes gave or rescaled, each with its factor
   */
  public record Part(
      String file,
      long bytes,
      long modified,
      long first,
      long end,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Long> derived) {
    public Part {
      derived = Objects.requireNonNullElse(derived, Map.of());
    }
  }

  /** Fills in what 1.0.0 did not record. */
  static Step read(FileSystem fileSystem, Path folder, Path original) throws IOException {
    Path file = new Path(folder, FILE);
    ObjectNode json =
        (ObjectNode)
            JsonFiles.readIfWhole(fileSystem, original)
                .orElseThrow(
                    () ->
                        new UsageException(
                            Storage.show(file)
                                + " is damaged. Restore it, or add --replace to solve every frame"
                                + " again."));
    RunRecord.requireKnownFormat(file, json.path("format_version").asInt());
    if (!json.has("version")) {
      List<String> results = new ArrayList<>(columnsIfAny(fileSystem, folder));
      results.removeIf(
          name -> json.path("columns").has(name) || EstimateColumns.SOURCE.contains(name));
      json.put("format_version", 1)
          .put("version", "1.0.0")
          .set("results", JsonFiles.JSON.valueToTree(results));
    }
    return JsonFiles.JSON.treeToValue(json, Step.class);
  }

  /** The same results for fewer frames, or in other columns. */
  public Step rewritten(List<Part> kept, Map<String, String> carried, List<String> added) {
    return new Step(formatVersion, number, kept, carried, added, coreSeconds, version, job, null);
  }

  Step withFiles(Map<String, Long> sizes) {
    return new Step(
        formatVersion, number, parts, columns, results, coreSeconds, version, job, sizes);
  }

  /** {@link Inventory} tells of a step that cannot be read. */
  private static List<String> columnsIfAny(FileSystem fileSystem, Path folder) {
    try {
      return Tables.columns(fileSystem, folder);
    } catch (IOException damaged) {
      return List.of();
    }
  }

  public static String folderName(int number) {
    return String.format(Locale.ROOT, "%s%06d", FOLDER_PREFIX, number);
  }

  public long frames() {
    return parts.stream().mapToLong(part -> part.end() - part.first()).sum();
  }
}
