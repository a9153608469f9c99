package org.fbsbl.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Column names, which match in any letter case and may hold any character. */
public final class Names {
  private Names() {}

  /** The column of exactly this name: dots in it are not read as a path. */
  public static Column column(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  /** A column of a table under another's name and type; null if the table lacks it. */
  public static Column columnAs(StructType schema, String name, StructField target) {
    // Spark refuses to cast to a list without nulls, and reads every stored one as having them.
    return find(schema, name)
        .map(found -> column(found.name()))
        .orElse(lit(null))
        .cast(target.dataType().asNullable())
        .as(target.name());
  }

  public static Optional<StructField> find(StructType schema, String name) {
    return Arrays.stream(schema.fields())
        .filter(field -> field.name().equalsIgnoreCase(name))
        .findFirst();
  }

  public static boolean contains(Collection<String> names, String name) {
    return names.stream().anyMatch(name::equalsIgnoreCase);
  }

  /**
   * The name, behind as many input_ as it takes to clear what is {@code taken} and its siblings.
   */
  public static String avoiding(
      Collection<String> taken, Collection<String> siblings, String name) {
    String free = name;
    while (contains(taken, free) || (!free.equals(name) && contains(siblings, free))) {
      free = "input_" + free;
    }
    return free;
  }
}
