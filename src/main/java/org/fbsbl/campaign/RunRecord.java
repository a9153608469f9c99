package org.fbsbl.campaign;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.job.Storage;
import org.fbsbl.job.UsageException;

/** The contents of run.json. The counts are the whole campaign's, as of the last complete run. */
public record RunRecord(
    String product,
    int formatVersion,
    String status,
    long frames,
    long rejected,
    long solvedThisRun,
    long duplicateIds,
    String version,
    String sparkVersion,
    String blas,
    String started,
    double seconds,
    List<String> warnings,
    JsonNode settings,
    Map<String, String> digests) {
  public static final String FILE = "run.json";
  static final String PRODUCT = "fbsbl";
  static final int FORMAT_VERSION = 1;
  static final String COMPLETE = "complete";
  static final String INCOMPLETE = "incomplete";

  public static String productVersion() {
    return Objects.requireNonNullElse(
        RunRecord.class.getPackage().getImplementationVersion(), "development");
  }

  /** Throws {@link UsageException} for another program's file, or a newer format. */
  static RunRecord read(FileSystem fileSystem, Path file) throws IOException {
    String foreign =
        Storage.show(file.getParent())
            + " has a run.json that fbsbl did not make; choose a new or empty folder as the output";
    try {
      JsonNode json = JsonFiles.read(fileSystem, file, JsonNode.class);
      int format = json.path("format_version").asInt();
      if (!json.path("product").asText().equals(PRODUCT)) {
        throw new UsageException(foreign);
      }
      if (format > FORMAT_VERSION) {
        throw new UsageException(
            Storage.show(file)
                + " has format_version "
                + format
                + ", which is newer than this fbsbl's "
                + FORMAT_VERSION
                + "; upgrade fbsbl");
      }
      return JsonFiles.JSON.treeToValue(json, RunRecord.class);
    } catch (JacksonException e) {
      throw new UsageException(foreign, e);
    }
  }

  /** The settings that have a value, by their full keys such as solver.prior.c. */
  public static Map<String, String> flatten(JsonNode settings) {
    Map<String, String> values = new LinkedHashMap<>();
    settings
        .fieldNames()
        .forEachRemaining(
            name -> {
              JsonNode value = settings.get(name);
              if (value.isObject()) {
                flatten(value).forEach((key, text) -> values.put(name + "." + key, text));
              } else if (!value.isNull()) {
                values.put(name, value.isArray() ? value.toString() : value.asText());
              }
            });
    return values;
  }

  @JsonIgnore
  public boolean isComplete() {
    return status.equals(COMPLETE);
  }

  RunRecord withStatus(String newStatus) {
    return new RunRecord(
        product,
        formatVersion,
        newStatus,
        frames,
        rejected,
        solvedThisRun,
        duplicateIds,
        version,
        sparkVersion,
        blas,
        started,
        seconds,
        warnings,
        settings,
        digests);
  }
}
