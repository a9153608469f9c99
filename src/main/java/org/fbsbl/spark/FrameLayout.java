package org.fbsbl.spark;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.InputColumns;
import org.fbsbl.model.Model;

/**
 * A frame table's schema, checked against a model. A prepared row holds every {@link FrameColumn},
 * the columns that are carried to the estimates, and then the model's own truth.
 */
public final class FrameLayout {
  private final Model model;
  private final List<Column> projection = new ArrayList<>();
  private final List<StructField> carried = new ArrayList<>();

  FrameLayout(StructType schema, Recipe recipe) {
    model = recipe.model();
    check(schema, recipe);
    projection.addAll(List.of(FrameColumn.readAllFrom(schema)));
    for (StructField field : schema.fields()) {
      if (!FrameColumn.isBulk(field.name())) {
        String name =
            carriedName(
                field.name(), List.of(schema.fieldNames()), EstimateColumns.reserved(model));
        projection.add(Names.column(field.name()).as("carried_" + carried.size()));
        carried.add(DataTypes.createStructField(name, field.dataType(), true));
      }
    }
    model.truthLists().forEach(name -> projection.add(FrameColumn.readList(schema, name)));
  }

  /** What an input column is called among the estimates. */
  public static String carriedName(String name, List<String> inputNames, Collection<String> taken) {
    boolean standard = name.equalsIgnoreCase("id") || FrameColumn.named(name).isPresent();
    return standard ? name.toLowerCase(Locale.ROOT) : Names.avoiding(taken, inputNames, name);
  }

  Dataset<Row> prepare(Dataset<?> frames) {
    return frames.select(projection.toArray(Column[]::new));
  }

  int carriedCount() {
    return carried.size();
  }

  /** The carried columns, and then the model's. */
  StructType outputSchema() {
    List<StructField> fields = new ArrayList<>(carried);
    fields.addAll(EstimateColumns.fields(model, carried.stream().map(StructField::name).toList()));
    return DataTypes.createStructType(fields);
  }

  /** Throws {@link UsageException} if the model cannot read such a table. */
  public static void check(StructType schema, Recipe recipe) {
    FrameColumn.readAllFrom(schema); // throws for a wrong type
    recipe.model().truthLists().forEach(name -> FrameColumn.readList(schema, name));
    Set<String> seen = new HashSet<>();
    for (String name : schema.fieldNames()) {
      if (!seen.add(name.toLowerCase(Locale.ROOT))) {
        throw new UsageException(
            "two columns are named " + name + ", as letter case does not count");
      }
    }
    InputColumns columns = new InputColumns(List.of(schema.fieldNames()));
    columns.require("y_re", "for the measurements");
    for (String part : List.of("phi", "true_x", "true_h")) {
      if (columns.has(part + "_im")) {
        columns.require(part + "_re", "beside " + part + "_im");
      }
    }
    recipe.model().check(columns, recipe.needsTruth());
  }
}
