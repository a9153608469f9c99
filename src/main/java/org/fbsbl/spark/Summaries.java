package org.fbsbl.spark;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Statistics over estimates, as one Spark aggregation. A score without truth is null. */
public final class Summaries {

  private Summaries() {}

  /** One row for each group, in order, or a single row without {@code groupBy}. */
  public static Dataset<Row> of(Dataset<Row> estimates, String... groupBy) {
    return Statistics.of(estimates, List.of(groupBy));
  }
}
