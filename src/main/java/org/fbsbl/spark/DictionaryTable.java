package org.fbsbl.spark;

import static org.apache.spark.sql.functions.col;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.job.DataFiles;
import org.fbsbl.job.Storage;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Limits;
import org.fbsbl.model.Values;

/** A Parquet table of dictionaries: dictionary_id, rows, phi_re and phi_im. */
public final class DictionaryTable {
  private DictionaryTable() {}

  /** Reads the files that a job names, tables of dictionaries among them. */
  public static DataFiles dataFiles(SparkSession spark, Storage storage) {
    return new DataFiles(
        storage,
        table -> {
          try {
            // A row at a time, as each is a whole dictionary.
            SparkSession reader = spark.newSession();
            reader.conf().set("spark.sql.parquet.enableVectorizedReader", false);
            return read(reader.read().parquet(Storage.literal(table)));
          } catch (Exception e) { // Spark throws its checked exceptions undeclared.
            throw Storage.unreadable(table, e);
          }
        });
  }

  private static Map<String, Matrix> read(Dataset<Row> table) {
    StructType schema = table.schema();
    for (String name : List.of("dictionary_id", "rows", "phi_re")) {
      if (Names.find(schema, name).isEmpty()) {
        throw new IllegalArgumentException("a table of dictionaries needs the column " + name);
      }
    }
    Column[] columns = FrameColumn.readAllFrom(schema, col("rows").cast(DataTypes.IntegerType));
    Map<String, Matrix> dictionaries = new TreeMap<>();
    double entries = 0;
    for (Iterator<Row> rows = table.select(columns).toLocalIterator(); rows.hasNext(); ) {
      Row row = rows.next();
      String id = row.getString(FrameColumn.DICTIONARY_ID.ordinal());
      Values phi =
          new FrameDecoder(new RowCells(row)).values("phi", FrameColumn.PHI_RE, FrameColumn.PHI_IM);
      int last = row.size() - 1;
      if (id == null || phi == null || row.isNullAt(last) || row.getInt(last) <= 0) {
        throw new IllegalArgumentException(
            "dictionary " + id + " needs an id, a positive number of rows and phi_re");
      }
      entries += phi.re().length;
      Limits.requireDictionary(1, entries, phi.im() != null);
      if (dictionaries.put(id, phi.withRows(row.getInt(last))) != null) {
        throw new IllegalArgumentException("dictionary " + id + " is in the table twice");
      }
    }
    if (dictionaries.isEmpty()) {
      throw new IllegalArgumentException("the table of dictionaries is empty");
    }
    return dictionaries;
  }
}
