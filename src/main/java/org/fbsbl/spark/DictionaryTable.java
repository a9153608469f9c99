package org.fbsbl.spark;

import static org.apache.spark.sql.functions.col;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetInputFormat;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Limits;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.parquet.ParquetFile;
import org.fbsbl.parquet.StoredSchema;

/** A Parquet table of dictionaries: dictionary_id, rows, phi_re and phi_im. */
public final class DictionaryTable {
  private DictionaryTable() {}

  /** Reads the files that a job names, tables of dictionaries among them. */
  public static DataFiles dataFiles(SparkSession spark, Storage storage) {
    return new DataFiles(
        storage,
        table -> {
          try {
            return read(open(spark, storage, table));
          } catch (UsageException e) {
            throw e;
          } catch (Exception e) { // Spark throws its checked exceptions undeclared.
            throw Storage.unreadable(table, e);
          }
        });
  }

  private static Dataset<Row> open(SparkSession spark, Storage storage, Path table)
      throws IOException {
    Map<Path, Long> files = new TreeMap<>();
    FileSystem fileSystem = storage.fileSystem(table);
    collect(fileSystem, fileSystem.getFileStatus(table), files);
    boolean suitsSpark = true;
    for (Path path : files.keySet()) {
      Storage.verify(path);
      try (ParquetFile file = new ParquetFile(storage.configuration(), path)) {
        suitsSpark &= file.suitsSpark();
      }
    }
    SparkSession reader = spark.newSession();
    if (suitsSpark) {
      // A row at a time, as each is a whole dictionary.
      reader.conf().set("spark.sql.parquet.enableVectorizedReader", false);
      reader.conf().set(ParquetInputFormat.PAGE_VERIFY_CHECKSUM_ENABLED, true);
      return reader.read().parquet(Storage.literal(table));
    }
    List<Dataset<Row>> parts = new ArrayList<>();
    for (Map.Entry<Path, Long> file : files.entrySet()) {
      parts.add(
          FallbackScan.read(reader, Map.ofEntries(file), StoredSchema.of(reader, file.getKey())));
    }
    return parts.stream().reduce((a, b) -> a.unionByName(b, true)).orElseThrow();
  }

  /** The files that Spark would read, with their lengths. */
  private static void collect(FileSystem fileSystem, FileStatus entry, Map<Path, Long> files)
      throws IOException {
    if (entry.isDirectory()) {
      for (FileStatus child :
          fileSystem.listStatus(
              entry.getPath(), path -> !path.getName().matches("[_.].*|.*\\._COPYING_"))) {
        collect(fileSystem, child, files);
      }
    } else if (entry.getLen() > 0) {
      files.put(entry.getPath(), entry.getLen());
    }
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
      FlatMatrix phi =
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
