package org.fbsbl.exchange;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.job.Storage;
import org.fbsbl.spark.FrameRows.Cell;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows of longs, doubles, strings and lists of doubles to Parquet, without starting Spark.
 */
final class CellWriteSupport extends WriteSupport<List<Cell>> {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  private final MessageType schema;
  private @Nullable RecordConsumer consumer;

  private CellWriteSupport(StructType columns) {
    schema =
        new MessageType(
            "frames", Arrays.stream(columns.fields()).map(CellWriteSupport::parquetType).toList());
  }

  static ParquetWriter<List<Cell>> open(Storage storage, Path file, StructType columns)
      throws IOException {
    return new Builder(
            HadoopOutputFile.fromPath(file, storage.configuration()), new CellWriteSupport(columns))
        .withConf(storage.configuration())
        .withCompressionCodec(CompressionCodecName.SNAPPY)
        .withDictionaryEncoding(false)
        .withRowGroupSize(ROW_GROUP_BYTES)
        .withMinRowCountForPageSizeCheck(1)
        .withMaxRowCountForPageSizeCheck(100)
        .build();
  }

  @Override
  @SuppressWarnings("deprecation") // Its successor is not in Spark 3.5's Parquet.
  public WriteContext init(Configuration configuration) {
    return new WriteContext(schema, Map.of());
  }

  @Override
  public void prepareForWrite(RecordConsumer recordConsumer) {
    consumer = recordConsumer;
  }

  @Override
  public void write(List<Cell> row) {
    RecordConsumer out = Objects.requireNonNull(consumer);
    out.startMessage();
    for (int i = 0; i < row.size(); i++) {
      Object value = row.get(i).value();
      out.startField(row.get(i).name(), i);
      if (value instanceof double[] list) {
        writeList(out, list);
      } else if (value instanceof Long whole) {
        out.addLong(whole);
      } else if (value instanceof Double number) {
        out.addDouble(number);
      } else {
        out.addBinary(Binary.fromString(String.valueOf(value)));
      }
      out.endField(row.get(i).name(), i);
    }
    out.endMessage();
  }

  private static void writeList(RecordConsumer out, double[] list) {
    out.startGroup();
    out.startField("list", 0);
    for (double value : list) {
      out.startGroup();
      out.startField("element", 0);
      out.addDouble(value);
      out.endField("element", 0);
      out.endGroup();
    }
    out.endField("list", 0);
    out.endGroup();
  }

  private static Type parquetType(StructField field) {
    if (field.dataType() instanceof ArrayType) {
      return Types.optionalList().requiredElement(PrimitiveTypeName.DOUBLE).named(field.name());
    }
    if (field.dataType().equals(DataTypes.StringType)) {
      return Types.optional(PrimitiveTypeName.BINARY)
          .as(LogicalTypeAnnotation.stringType())
          .named(field.name());
    }
    return Types.optional(
            field.dataType().equals(DataTypes.LongType)
                ? PrimitiveTypeName.INT64
                : PrimitiveTypeName.DOUBLE)
        .named(field.name());
  }

  private static final class Builder extends ParquetWriter.Builder<List<Cell>, Builder> {
    private final CellWriteSupport support;

    Builder(OutputFile file, CellWriteSupport support) {
      super(file);
      this.support = support;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation")
    protected WriteSupport<List<Cell>> getWriteSupport(Configuration configuration) {
      return support;
    }
  }
}
