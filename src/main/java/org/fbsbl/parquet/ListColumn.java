package org.fbsbl.parquet;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * A column of lists of numbers, or of lists of such lists, that {@link ListFile} can read.
 *
 * @param elementLevels for each depth, the definition level from which a list there has an element
 */
public record ListColumn(ColumnDescriptor leaf, List<Integer> elementLevels) {
  /** Empty for a column of any other kind. */
  public static Optional<ListColumn> of(MessageType schema, String name) {
    List<ColumnDescriptor> leaves =
        schema.getColumns().stream().filter(leaf -> leaf.getPath()[0].equals(name)).toList();
    if (leaves.size() != 1 || !isNumber(leaves.get(0).getPrimitiveType())) {
      return Optional.empty();
    }
    String[] path = leaves.get(0).getPath();
    List<Integer> levels =
        IntStream.rangeClosed(1, path.length)
            .mapToObj(length -> Arrays.copyOf(path, length))
            .filter(node -> schema.getType(node).isRepetition(Type.Repetition.REPEATED))
            .map(schema::getMaxDefinitionLevel)
            .toList();
    return levels.size() == 1 || levels.size() == 2
        ? Optional.of(new ListColumn(leaves.get(0), levels))
        : Optional.empty();
  }

  public String name() {
    return leaf.getPath()[0];
  }

  /** What it is read as. */
  public StructField field() {
    DataType list = DataTypes.createArrayType(DataTypes.DoubleType);
    return DataTypes.createStructField(
        name(), elementLevels.size() == 1 ? list : DataTypes.createArrayType(list), true);
  }

  public ColumnChunkMetaData chunkIn(BlockMetaData group) {
    return ParquetFile.chunk(group, leaf);
  }

  private static boolean isNumber(PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return switch (type.getPrimitiveTypeName()) {
      case DOUBLE, FLOAT -> true;
      case INT32 ->
          meaning == null
              || (meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole
                  && (whole.isSigned() || whole.getBitWidth() < 32));
      default -> false;
    };
  }
}
