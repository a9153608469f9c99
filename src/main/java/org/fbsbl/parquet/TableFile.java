package org.fbsbl.parquet;

import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetOutputFormat;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.parquet.ParquetOptions;
import org.apache.spark.sql.execution.datasources.parquet.ParquetUtils;
import org.apache.spark.sql.execution.datasources.parquet.ParquetWriteSupport;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A new Parquet file, with the schema and metadata that Spark's own writer would give it. */
public final class TableFile implements Closeable {
  private static final long ROW_GROUP_BYTES = 32 << 20;
  private static final int COMPRESSOR_BYTES = 1 << 16;

  private final TableLayout layout;
  private final Configuration hadoop;
  private final WriteSupport.WriteContext context;
  private final CodecFactory codecs;
  private final ParquetFileWriter file;
  private @Nullable RowGroup group;
  private long rows;

  /** {@code hadoop} comes from {@link #configuration}. */
  public TableFile(TableLayout layout, Configuration hadoop, Path path) throws IOException {
    this.layout = layout;
    this.hadoop = hadoop;
    context = layout.prepare(new ParquetWriteSupport(), hadoop);
    codecs = new CodecFactory(hadoop, COMPRESSOR_BYTES);
    file =
        new ParquetFileWriter(
            HadoopOutputFile.fromPath(path, hadoop),
            context.getSchema(),
            ParquetFileWriter.Mode.CREATE,
            ROW_GROUP_BYTES,
            /* maxPaddingSize= */ 0,
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
            ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
            /* pageWriteChecksumEnabled= */ true);
    file.start();
  }

  /** What Spark would hand its own Parquet writers. */
  public static Configuration configuration(SQLConf settings, Configuration hadoop)
      throws IOException {
    Job job = Job.getInstance(hadoop);
    // The settings stand in for the options, as Java cannot name an empty Scala map.
    ParquetUtils.prepareWrite(
        settings, job, new StructType(), new ParquetOptions(settings.getAllConfs(), settings));
    job.getConfiguration().setBoolean("spark.sql.parquet.writeLegacyFormat", false);
    return job.getConfiguration();
  }

  public void add(InternalRow row) throws IOException {
    if (group == null) {
      CompressionCodecName codec =
          CompressionCodecName.fromConf(hadoop.get(ParquetOutputFormat.COMPRESSION));
      group = new RowGroup(layout, hadoop, context.getSchema(), codecs.getCompressor(codec));
    }
    group.add(row);
    rows++;
    if (group.bytes() >= ROW_GROUP_BYTES) {
      endGroup();
    }
  }

  /** Those written, and those that wait. */
  public long bytes() throws IOException {
    return file.getPos() + (group == null ? 0 : group.bytes());
  }

  public long rows() {
    return rows;
  }

  @Override
  public void close() throws IOException {
    try {
      endGroup();
      file.end(context.getExtraMetaData());
    } finally {
      codecs.release();
    }
  }

  private void endGroup() throws IOException {
    RowGroup full = group;
    group = null;
    if (full != null) {
      full.writeTo(file);
    }
  }
}
