package org.fbsbl.spark;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Makes a DataFrame of Spark's internal rows, which spares each task the code generation for a
 * {@link Row}'s encoder. The method is found by name, as Spark 4 has it in another class.
 */
public record InternalRows(SparkSession spark, Method create) {
  /** Empty on a Spark without that method. */
  public static Optional<InternalRows> in(SparkSession spark) {
    try {
      return Optional.of(
          new InternalRows(
              spark,
              spark
                  .getClass()
                  .getMethod(
                      "internalCreateDataFrame", RDD.class, StructType.class, boolean.class)));
    } catch (NoSuchMethodException absent) {
      return Optional.empty();
    }
  }

  /** From values that are internal already, or strings, or arrays of numbers or strings. */
  public static InternalRow row(@Nullable Object[] values) {
    for (int i = 0; i < values.length; i++) {
      if (values[i] instanceof double[] list) {
        values[i] = UnsafeArrayData.fromPrimitiveArray(list);
      } else if (values[i] instanceof int[] list) {
        values[i] = UnsafeArrayData.fromPrimitiveArray(list);
      } else if (values[i] instanceof long[] list) {
        values[i] = UnsafeArrayData.fromPrimitiveArray(list);
      } else if (values[i] instanceof String text) {
        values[i] = UTF8String.fromString(text);
      } else if (values[i] instanceof String[] texts) {
        values[i] =
            new GenericArrayData(Arrays.stream(texts).map(UTF8String::fromString).toArray());
      }
    }
    return new GenericInternalRow(values);
  }

  public Dataset<Row> frame(JavaRDD<InternalRow> rows, StructType schema) {
    try {
      return ((Dataset<?>) create.invoke(spark, rows.rdd(), schema, /* isStreaming= */ false))
          .toDF();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Spark could not make a DataFrame of internal rows", e);
    }
  }
}
