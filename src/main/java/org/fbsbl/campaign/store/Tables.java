package org.fbsbl.campaign.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.fs.Causes;
import org.fbsbl.config.Storage;
import org.fbsbl.parquet.ParquetFile;
import org.fbsbl.parquet.StoredSchema;

/** Reads the Parquet tables of an output folder. */
public final class Tables {
  public static final String ESTIMATES = "estimates";
  public static final String REJECTS = "rejects";
  public static final String SUMMARY = "summary";
  public static final String TRACKS = "tracks";

  /** A few sums for each sequence of the tracks. */
  public static final String SEQUENCES = "_sequences";

  /** What a large campaign keeps of its steps, so that a run need not read them again. */
  public static final String STATE = "_state";

  private Tables() {}

  /** Every file below a folder. They have the same columns. */
  public static Dataset<Row> read(SparkSession spark, Path folder) {
    return read(spark, List.of(folder));
  }

  /** The same for one or more folders. */
  public static Dataset<Row> read(SparkSession spark, List<Path> folders) {
    Path folder = folders.get(0);
    try {
      Path example =
          example(folder.getFileSystem(spark.sparkContext().hadoopConfiguration()), folder);
      return spark
          .read()
          .schema(StoredSchema.of(spark, example))
          .option("recursiveFileLookup", true)
          .parquet(folders.stream().map(Storage::literal).toArray(String[]::new));
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("cannot read " + Storage.show(folder) + ": " + Causes.describe(e)));
    }
  }

  /** The names of a table's columns. */
  static List<String> columns(FileSystem fileSystem, Path folder) throws IOException {
    try (ParquetFile file = new ParquetFile(fileSystem.getConf(), example(fileSystem, folder))) {
      return file.schema().getFields().stream().map(Type::getName).toList();
    }
  }

  private static Path example(FileSystem fileSystem, Path folder) throws IOException {
    return anyFile(fileSystem, folder)
        .orElseThrow(() -> new IOException(Storage.show(folder) + " holds no Parquet file"));
  }

  static Optional<Path> anyFile(FileSystem fileSystem, Path folder) throws IOException {
    for (FileStatus entry : fileSystem.listStatus(folder, path -> !Storage.isHidden(path))) {
      Optional<Path> file =
          entry.isFile() ? Optional.of(entry.getPath()) : anyFile(fileSystem, entry.getPath());
      if (file.isPresent()) {
        return file;
      }
    }
    return Optional.empty();
  }
}
