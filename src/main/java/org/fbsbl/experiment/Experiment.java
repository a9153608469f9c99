package org.fbsbl.experiment;

import java.io.Serializable;
import java.util.List;
import org.fbsbl.chart.Chart;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.Frame;

/**
 * Solvers compared along one swept quantity.
 *
 * @param runs how many frames each trial averages over
 */
public record Experiment(
    String name, String title, Chart.Axis x, int runs, List<Trial> trials, List<Panel> panels) {
  /** One solver at one value of the sweep. Trials of one {@code group} share a chart. */
  public record Trial(String group, String variant, double x, Recipe recipe, Frames frames)
      implements Serializable {}

  /** The frame of a run. All variants see the same ones. */
  public interface Frames extends Serializable {
    Frame draw(long run);
  }

  /** A column of the results to chart. */
  public enum Panel {
    ESTIMATE("estimate_rms", "‖x̂‖ / √N", false),
    NMSE("nmse_db", "NMSE (dB)", false),
    RUN_TIME("run_time_ms", "run time (ms)", true),
    ACCURACY("block_accuracy", "blocks classified correctly", false),
    ACTIVE("mean_active", "active blocks", false),
    OSPA("ospa_deg", "OSPA (°)", false);

    private final String column;
    private final String label;
    private final boolean logarithmic;

    Panel(String column, String label, boolean logarithmic) {
      this.column = column;
      this.label = label;
      this.logarithmic = logarithmic;
    }

    String column() {
      return column;
    }

    Chart.Axis axis() {
      return new Chart.Axis(label, logarithmic, List.of());
    }
  }
}
