package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.spark.EstimateColumns;
import org.jspecify.annotations.Nullable;

/**
 * The frames in an output folder, counted.
 *
 * @param duplicateIds how many ids name more than one frame
 */
record Census(long frames, long rejected, long duplicateIds, @Nullable String example) {
  static Census of(Dataset<Row> outcomes) {
    Column repeated = when(col("frames").gt(1), col("id").cast(DataTypes.StringType));
    Row row =
        outcomes
            .groupBy("id")
            .agg(count(lit(1)).as("frames"), count(EstimateColumns.REJECT_REASON).as("rejected"))
            .agg(
                functions.coalesce(sum("frames"), lit(0L)),
                functions.coalesce(sum("rejected"), lit(0L)),
                count(repeated),
                functions.min(repeated))
            .head();
    return new Census(row.getLong(0), row.getLong(1), row.getLong(2), row.getString(3));
  }

  Optional<String> warning() {
    return duplicateIds == 0
        ? Optional.empty()
        : Optional.of(
            "duplicate ids: "
                + duplicateIds
                + " name more than one frame, such as "
                + example
                + ". source_file and source_row tell those frames apart.");
  }
}
