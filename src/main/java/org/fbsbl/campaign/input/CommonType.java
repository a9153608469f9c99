package org.fbsbl.campaign.input;

import java.util.List;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.NumericType;

/** The type that holds a column's values from files that disagree on it. */
final class CommonType {
  private static final List<DataType> INTEGERS =
      List.of(
          DataTypes.ByteType,
          DataTypes.ShortType,
          DataTypes.IntegerType,
          DataTypes.LongType,
          new DecimalType(20, 0));
  private static final List<DataType> TIMES =
      List.of(DataTypes.DateType, DataTypes.TimestampNTZType, DataTypes.TimestampType);

  private CommonType() {}

  static DataType of(DataType a, DataType b) {
    if (a.equals(b)) {
      return a;
    }
    for (List<DataType> ladder : List.of(INTEGERS, TIMES)) {
      if (ladder.contains(a) && ladder.contains(b)) {
        return ladder.get(Math.max(ladder.indexOf(a), ladder.indexOf(b)));
      }
    }
    if (a instanceof ArrayType first && b instanceof ArrayType second) {
      return DataTypes.createArrayType(of(first.elementType(), second.elementType()));
    }
    return a instanceof NumericType && b instanceof NumericType
        ? DataTypes.DoubleType
        : DataTypes.StringType;
  }
}
