package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import java.util.Comparator;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.unsafe.types.UTF8String;
import org.fbsbl.spark.EstimateColumns;
import org.jspecify.annotations.Nullable;

/**
 * The frames in an output folder, counted.
 *
 * @param duplicateIds how many ids name more than one frame
 * @param lowest of the ids, as text
 */
record FrameCounts(
    long frames,
    long rejected,
    long duplicateIds,
    @Nullable String example,
    @Nullable String lowest,
    @Nullable String highest) {
  static FrameCounts of(Dataset<Row> outcomes) {
    Column repeated = when(col("frames").gt(1), col("id").cast(DataTypes.StringType));
    Row row =
        outcomes
            .groupBy("id")
            .agg(count(lit(1)).as("frames"), count(EstimateColumns.REJECT_REASON).as("rejected"))
            .agg(
                functions.coalesce(sum("frames"), lit(0L)),
                functions.coalesce(sum("rejected"), lit(0L)),
                count(repeated),
                functions.min(repeated),
                functions.min("id").cast(DataTypes.StringType),
                functions.max("id").cast(DataTypes.StringType))
            .head();
    return new FrameCounts(
        row.getLong(0),
        row.getLong(1),
        row.getLong(2),
        row.getString(3),
        row.getString(4),
        row.getString(5));
  }

  /**
   * With that of other frames. Empty if their ranges of ids may overlap, as only a count of them
   * all then tells.
   */
  Optional<FrameCounts> plus(FrameCounts other, DataType idType) {
    if (other.frames == 0) {
      return Optional.of(this);
    }
    if (lowest == null
        || highest == null
        || other.lowest == null
        || other.highest == null
        || !(idType instanceof IntegralType || idType.equals(DataTypes.StringType))) {
      return Optional.empty();
    }
    Comparator<String> order =
        idType instanceof IntegralType
            ? Comparator.comparing(Long::valueOf)
            : Comparator.comparing(UTF8String::fromString, UTF8String::compareTo);
    boolean before = order.compare(highest, other.lowest) < 0;
    return !before && order.compare(other.highest, lowest) >= 0
        ? Optional.empty()
        : Optional.of(
            new FrameCounts(
                frames + other.frames,
                rejected + other.rejected,
                duplicateIds + other.duplicateIds,
                example == null ? other.example : example,
                before ? lowest : other.lowest,
                before ? other.highest : highest));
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
