package org.fbsbl.parquet;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.parquet.ParquetWriteSupport;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A table's columns, and where each lies in the rows that it is written from. */
public record TableLayout(List<Column> columns) implements Serializable {
  private static final DataType DOUBLES = DataTypes.createArrayType(DataTypes.DoubleType, false);

  /** A column of the table, from the rows' column {@code source}. */
  public record Column(StructField field, int source) implements Serializable {
    /** Takes a column of the rows under another name. */
    public static Column of(StructType rows, String source, String name) {
      int index = rows.fieldIndex(source);
      return new Column(
          DataTypes.createStructField(name, rows.fields()[index].dataType(), true), index);
    }

    private boolean isList() {
      return field.dataType().equals(DOUBLES);
    }
  }

  /** Every column of the rows, as it is. */
  public static TableLayout of(StructType rows) {
    return new TableLayout(
        Arrays.stream(rows.fieldNames()).map(name -> Column.of(rows, name, name)).toList());
  }

  TableLayout lists() {
    return new TableLayout(columns.stream().filter(Column::isList).toList());
  }

  TableLayout others() {
    return new TableLayout(columns.stream().filter(column -> !column.isList()).toList());
  }

  /** Sets Spark's writer up for these columns, and returns their Parquet schema and metadata. */
  @SuppressWarnings("deprecation") // Its successor is not in Spark 3.5's Parquet.
  WriteSupport.WriteContext prepare(WriteSupport<InternalRow> support, Configuration hadoop) {
    Configuration withSchema = new Configuration(hadoop);
    ParquetWriteSupport.setSchema(
        DataTypes.createStructType(columns.stream().map(Column::field).toList()), withSchema);
    return support.init(withSchema);
  }
}
