package org.fbsbl.campaign.store;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.parquet.TableLayout;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.Names;

/** The rejects table: id, file, reason and source_row, and then the other carried columns. */
public record RejectColumns(List<StructField> carried) {
  static final String FILE = "file";
  static final String REASON = "reason";

  /** Where the table's columns are among the outcomes. */
  TableLayout layoutIn(StructType outcomes) {
    List<TableLayout.Column> columns = new ArrayList<>();
    carried.forEach(
        field -> columns.add(TableLayout.Column.of(outcomes, field.name(), stored(field))));
    columns.addAll(
        1,
        List.of(
            TableLayout.Column.of(outcomes, EstimateColumns.SOURCE_FILE, FILE),
            TableLayout.Column.of(outcomes, EstimateColumns.REJECT_REASON, REASON),
            TableLayout.Column.of(
                outcomes, EstimateColumns.SOURCE_ROW, EstimateColumns.SOURCE_ROW)));
    return new TableLayout(columns);
  }

  /** The rejects under the names that estimates have. */
  public Dataset<Row> toOutcomes(Dataset<Row> rejects) {
    List<Column> columns = new ArrayList<>();
    carried.forEach(field -> columns.add(Names.columnAs(rejects.schema(), stored(field), field)));
    columns.addAll(
        List.of(
            col(FILE).as(EstimateColumns.SOURCE_FILE),
            col(EstimateColumns.SOURCE_ROW),
            col(REASON).as(EstimateColumns.REJECT_REASON)));
    return rejects.select(columns.toArray(Column[]::new));
  }

  private String stored(StructField field) {
    return Names.avoiding(
        List.of(FILE, REASON), carried.stream().map(StructField::name).toList(), field.name());
  }
}
