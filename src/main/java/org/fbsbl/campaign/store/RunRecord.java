package org.fbsbl.campaign.store;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.campaign.fs.JsonFiles;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.JobSettings;

/**
 * The contents of run.json. The counts are the whole campaign's, as of the last complete run.
 *
 * @param solvedBy the number of frames for each version of fbsbl that solved some
 * @param findings what was wrong with the frames; each is among the warnings too
 */
public record RunRecord(
    String product,
    int formatVersion,
    String status,
    long frames,
    long rejected,
    long solvedThisRun,
    long duplicateIds,
    String version,
    Map<String, Long> solvedBy,
    String sparkVersion,
    String blas,
    String started,
    double seconds,
    List<String> warnings,
    List<Symptom> findings,
    JsonNode settings,
    Map<String, String> digests) {
  public static final String FILE = "run.json";
  public static final String PRODUCT = "fbsbl";
  public static final int FORMAT_VERSION = 1;
  public static final String COMPLETE = "complete";
  public static final String INCOMPLETE = "incomplete";

  public RunRecord {
    solvedBy =
        Objects.requireNonNullElse(solvedBy, Map.of(version, frames)); // 1.0.0 wrote neither.
    findings = Objects.requireNonNullElse(findings, List.of());
  }

  public static String productVersion() {
    return Objects.requireNonNullElse(
        RunRecord.class.getPackage().getImplementationVersion(), "development");
  }

  /**
   * Empty for a file that is not whole JSON. Throws {@link UsageException} for another program's,
   * or for a newer format.
   */
  static Optional<RunRecord> read(Optional<JsonNode> json, Path file) throws IOException {
    if (json.isEmpty()) {
      return Optional.empty();
    }
    if (!json.get().path("product").asText().equals(PRODUCT)) {
      throw foreign(file);
    }
    requireKnownFormat(file, json.get().path("format_version").asInt());
    return Optional.of(JsonFiles.JSON.treeToValue(json.get(), RunRecord.class));
  }

  /** Whether a file holds what a crash can leave of a record: its start, and perhaps zeros. */
  static boolean isRemnant(FileSystem fileSystem, Path file) throws IOException {
    try (InputStream in = fileSystem.open(file)) {
      String start =
          new String(in.readNBytes(64), StandardCharsets.UTF_8).replaceAll("[\\s\\x00]", "");
      String ours = "{\"product\":\"" + PRODUCT + "\"";
      return ours.startsWith(start) || start.startsWith(ours);
    }
  }

  static UsageException foreign(Path file) {
    return new UsageException(
        Storage.show(file.getParent())
            + " holds "
            + file.getName()
            + ", and fbsbl did not make it; choose a new or empty folder as the output");
  }

  static void requireKnownFormat(Path file, int format) {
    if (format > FORMAT_VERSION) {
      throw new UsageException(
          Storage.show(file)
              + " has format_version "
              + format
              + ", which is newer than this fbsbl's "
              + FORMAT_VERSION
              + "; upgrade fbsbl");
    }
  }

  public JobSettings job() {
    return new JobSettings(settings, digests);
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
        solvedBy,
        sparkVersion,
        blas,
        started,
        seconds,
        warnings,
        findings,
        settings,
        digests);
  }
}
