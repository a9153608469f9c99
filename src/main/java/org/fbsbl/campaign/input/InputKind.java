package org.fbsbl.campaign.input;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.config.Storage;
import org.fbsbl.job.InputForm;
import org.fbsbl.parquet.WriterNotes;
import org.fbsbl.spark.FallbackScan;
import org.fbsbl.spark.FrameColumn;

/** One kind of file that holds frames. A campaign reads its input through nothing else. */
public interface InputKind {
  /** The columns that end every row read: its index in its file, and that file's URI. */
  String ROW = FallbackScan.ROW;

  String FILE_URI = FallbackScan.FILE_URI;

  InputForm form();

  /** Whether a file that lies among others is of this kind. */
  default boolean claims(FileSystem fileSystem, Path file) throws IOException {
    return form().claims(file);
  }

  /** Whether a file that it does not claim was read with one that it has described. */
  default boolean isCompanion(Path file) {
    return false;
  }

  /** Warnings about the files that it has described. */
  default List<String> doubts() {
    return List.of();
  }

  /** What it chose for them, where the job leaves it a choice. */
  default List<String> choices() {
    return List.of();
  }

  /** Runs on the driver for every file of every run, so it reads as little as it can. */
  InputFile describe(Storage storage, FileStatus file, String name) throws IOException;

  /** Completes "there is … in the input". */
  String nothingFound();

  /** Whether its readers deal the frames out evenly, so that they need no shuffle. */
  default boolean spreadsItself() {
    return false;
  }

  /** For the files that have this one's form. */
  Reader reader(SparkSession spark, Path example, Object form) throws IOException;

  /** Reads files of one form as a frame table. */
  interface Reader {
    /**
     * The rows of some files, which come with their lengths.
     *
     * @param choose keeps the wanted rows, by {@link #ROW} and {@link #FILE_URI} alone, and leaves
     *     those two last. A reader may add the matrices after it, and so never read those of other
     *     rows.
     */
    Dataset<Row> read(Map<Path, Long> lengths, UnaryOperator<Dataset<Row>> choose, int mostTasks);
  }

  /**
   * What a file says of itself.
   *
   * @param form equal for files that one reader can take together
   * @param frameBytes about the size of a decoded frame
   * @param readerBytes about what a task holds to read the file
   * @param batched whether Spark's vectorized reader can take it
   * @param filled the frame columns in which some row holds a number
   * @param notes what its columns alone do not tell
   */
  record Contents(
      Object form,
      long frames,
      long frameBytes,
      long readerBytes,
      boolean batched,
      Set<FrameColumn> filled,
      WriterNotes notes) {
    public long decodedBytes() {
      return frames * frameBytes;
    }
  }
}
