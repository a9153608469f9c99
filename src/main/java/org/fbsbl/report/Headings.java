package org.fbsbl.report;

import java.util.Map;

/** The columns of a summary, in words. */
final class Headings {
  private static final Map<String, String> WORDS =
      Map.ofEntries(
          Map.entry("frames", "Frames"),
          Map.entry("rejected", "Rejected frames"),
          Map.entry("converged_rate", "Share that converged"),
          Map.entry("mean_active", "Components in a frame"),
          Map.entry("nmse_db", "Mean error (NMSE, dB)"),
          Map.entry("nmse_median_db", "Median error (dB)"),
          Map.entry("nmse_p90_db", "Error, 90th percentile (dB)"),
          Map.entry("support_exact_rate", "Share with the right blocks"),
          Map.entry("block_accuracy", "Share of blocks judged rightly"),
          Map.entry("precision", "Share of found blocks that are true"),
          Map.entry("recall", "Share of true blocks found"),
          Map.entry("ospa_deg", "Angle error (OSPA, °)"),
          Map.entry("track_ospa_deg", "Angle error of the tracks (OSPA, °)"),
          Map.entry("count_exact_rate", "Share with the right count"),
          Map.entry("coverage", "Share of 95% intervals that hold the true angle"),
          Map.entry("mean_iterations", "Iterations for a frame"),
          Map.entry("mean_solve_us", "Time for a frame (µs)"),
          Map.entry("snr_db", "SNR (dB)"));

  private Headings() {}

  /** A user's own column keeps its name. */
  static String of(String column) {
    return WORDS.getOrDefault(column, column);
  }

  static TextTable inWords(TextTable table) {
    return new TextTable(table.header().stream().map(Headings::of).toList(), table.rows());
  }
}
