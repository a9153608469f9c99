package org.fbsbl.campaign.input;

import java.util.List;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fbsbl.parquet.ListColumn;
import org.fbsbl.parquet.ListFile;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.InternalRows;

/**
 * Adds a frame's matrices to the small columns that Spark has read. Spark's reader would hold a
 * whole row group, and take the numbers one by one.
 */
final class StreamedLists {
  private StreamedLists() {}

  /** The matrices among a file's columns that can be read this way. Spark reads any others. */
  static List<ListColumn> in(MessageType schema) {
    return schema.getFields().stream()
        .filter(field -> FrameColumn.isBulk(field.getName()))
        .flatMap(field -> ListColumn.of(schema, field.getName()).stream())
        .toList();
  }

  static Dataset<Row> addTo(
      Dataset<Row> small, List<ListColumn> columns, InternalRows internal, int mostTasks) {
    List<String> names = columns.stream().map(ListColumn::name).toList();
    return AddedColumns.to(
        small,
        columns.stream().map(ListColumn::field).toList(),
        internal,
        mostTasks,
        (hadoop, path) -> {
          ListFile file = new ListFile(hadoop, path, names);
          return new AddedColumns.Rows(file::row, file);
        });
  }
}
