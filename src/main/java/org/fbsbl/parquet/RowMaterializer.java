package org.fbsbl.parquet;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.api.InitContext;
import org.apache.parquet.hadoop.api.ReadSupport;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.parquet.ParquetReadSupport;

/** Spark's own conversion of records to rows, with a {@link Translation} before some leaves. */
final class RowMaterializer extends RecordMaterializer<InternalRow> {
  private final Map<List<String>, Translation> translations;
  private final RecordMaterializer<InternalRow> spark;
  private final GroupConverter root;

  RowMaterializer(
      Configuration hadoop, MessageType shown, Map<List<String>, Translation> translations) {
    this.translations = translations;
    ReadSupport<InternalRow> support = new ParquetReadSupport();
    support.init(new InitContext(hadoop, Map.of(), shown));
    spark = support.prepareForRead(hadoop, Map.of(), shown, new ReadSupport.ReadContext(shown));
    root = translating(spark.getRootConverter(), shown, List.of());
  }

  @Override
  public InternalRow getCurrentRecord() {
    return spark.getCurrentRecord();
  }

  @Override
  public GroupConverter getRootConverter() {
    return root;
  }

  private GroupConverter translating(GroupConverter target, GroupType type, List<String> path) {
    return new GroupConverter() {
      @Override
      public Converter getConverter(int index) {
        Converter child = target.getConverter(index);
        Type field = type.getType(index);
        List<String> below = Stream.concat(path.stream(), Stream.of(field.getName())).toList();
        if (!field.isPrimitive()) {
          return translating(child.asGroupConverter(), field.asGroupType(), below);
        }
        Translation translation = translations.get(below);
        return translation == null ? child : translation.before(child.asPrimitiveConverter());
      }

      @Override
      public void start() {
        target.start();
      }

      @Override
      public void end() {
        target.end();
      }
    };
  }
}
