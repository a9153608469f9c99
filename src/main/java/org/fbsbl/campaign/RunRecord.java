package org.fbsbl.campaign;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The contents of run.json. */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record RunRecord(
    String product,
    int formatVersion,
    String status,
    long frames,
    long rejected,
    long solvedThisRun,
    String version,
    String sparkVersion,
    String blas,
    String started,
    double seconds,
    List<String> warnings,
    JsonNode settings,
    Map<String, String> digests) {
  static final String PRODUCT = "fbsbl";
  static final int FORMAT_VERSION = 1;
  static final String COMPLETE = "complete";

  public static String productVersion() {
    return Objects.requireNonNullElse(
        RunRecord.class.getPackage().getImplementationVersion(), "development");
  }
}
