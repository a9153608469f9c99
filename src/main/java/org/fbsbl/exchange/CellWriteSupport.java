package org.fbsbl.exchange;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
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
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.job.Storage;
import org.fbsbl.spark.FrameRows.Cell;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows of longs, doubles, strings and lists of numbers to Parquet, without starting Spark.
 */
final class CellWriteSupport extends WriteSupport<List<Cell>> {
  /** How Spark shows an unsigned long. Such a cell holds its bits in a long. */
  static final DataType UNSIGNED_LONG = DataTypes.createDecimalType(20, 0);

  private static final long ROW_GROUP_BYTES = 16 << 20;

  private final MessageType schema;
  private @Nullable RecordConsumer consumer;

  private CellWriteSupport(StructType columns) {
    schema = parquetSchema(columns);
  }

  static MessageType parquetSchema(StructType columns) {
    return new MessageType(
        "frames", Arrays.stream(columns.fields()).map(CellWriteSupport::parquetType).toList());
  }

  static ParquetWriter<List<Cell>> open(Storage storage, Path file, StructType columns)
      throws IOException {
    return new Builder(
            HadoopOutputFile.fromPath(file, storage.configuration()), new CellWriteSupport(columns))
        .withConf(storage.configuration())
        .withCompressionCodec(CompressionCodecName.SNAPPY)
        .withPageWriteChecksumEnabled(true)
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
        writeList(out, list.length, k -> out.addDouble(list[k]));
      } else if (value instanceof long[] list) {
        writeList(out, list.length, k -> out.addLong(list[k]));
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

  private static void writeList(RecordConsumer out, int length, IntConsumer element) {
    out.startGroup();
    out.startField("list", 0);
    for (int k = 0; k < length; k++) {
      out.startGroup();
      out.startField("element", 0);
      element.accept(k);
      out.endField("element", 0);
      out.endGroup();
    }
    out.endField("list", 0);
    out.endGroup();
  }

  private static Type parquetType(StructField field) {
    return field.dataType() instanceof ArrayType list
        ? Types.optionalList()
            .element(primitive(list.elementType(), Type.Repetition.REQUIRED).named("element"))
            .named(field.name())
        : primitive(field.dataType(), Type.Repetition.OPTIONAL).named(field.name());
  }

  private static Types.PrimitiveBuilder<PrimitiveType> primitive(
      DataType type, Type.Repetition repetition) {
    if (type.equals(DataTypes.StringType)) {
      return Types.primitive(PrimitiveTypeName.BINARY, repetition)
          .as(LogicalTypeAnnotation.stringType());
    }
    if (type.equals(UNSIGNED_LONG)) {
      return Types.primitive(PrimitiveTypeName.INT64, repetition)
          .as(LogicalTypeAnnotation.intType(64, false));
    }
    return Types.primitive(
        type.equals(DataTypes.LongType) ? PrimitiveTypeName.INT64 : PrimitiveTypeName.DOUBLE,
        repetition);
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
