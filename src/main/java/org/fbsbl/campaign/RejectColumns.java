package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.Names;

/** The rejects table: id, file, reason and source_row, and then the other carried columns. */
record RejectColumns(List<StructField> carried) {
  static final String FILE = "file";
  static final String REASON = "reason";

  Dataset<Row> fromOutcomes(Dataset<Row> outcomes) {
    List<Column> columns = new ArrayList<>();
    carried.forEach(field -> columns.add(Names.column(field.name()).as(stored(field))));
    Column reason =
        functions.coalesce(
            col(EstimateColumns.REJECT_REASON),
            lit("the solver failed, though not on a second try"));
    columns.addAll(1, List.of(col(FileGroup.FILE).as(FILE), reason.as(REASON), col(FileGroup.ROW)));
    return outcomes.select(columns.toArray(Column[]::new));
  }

  /** The rejects under the names that estimates have. */
  Dataset<Row> toOutcomes(Dataset<Row> rejects) {
    List<Column> columns = new ArrayList<>();
    carried.forEach(field -> columns.add(Names.columnAs(rejects.schema(), stored(field), field)));
    columns.addAll(
        List.of(
            col(FILE).as(FileGroup.FILE),
            col(FileGroup.ROW),
            col(REASON).as(EstimateColumns.REJECT_REASON)));
    return rejects.select(columns.toArray(Column[]::new));
  }

  private String stored(StructField field) {
    return Names.avoiding(
        List.of(FILE, REASON), carried.stream().map(StructField::name).toList(), field.name());
  }
}
