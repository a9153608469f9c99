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
import org.fbsbl.job.Recipe;
import org.fbsbl.job.UsageException;
import org.fbsbl.model.DoaModel;
import org.fbsbl.model.LinearModel;
import org.fbsbl.model.Model;

/**
 * A frame table's schema, checked against a model. A prepared row holds every {@link FrameColumn},
 * and then the columns that are carried to the estimates.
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
            carriedName(field.name(), List.of(schema.fieldNames()), EstimateColumns.names(model));
        projection.add(Names.column(field.name()).as("carried_" + carried.size()));
        carried.add(DataTypes.createStructField(name, field.dataType(), true));
      }
    }
  }

  /** What an input column is called among the estimates. */
  public static String carriedName(String name, List<String> inputNames, Collection<String> taken) {
    boolean standard = name.equalsIgnoreCase("id") || FrameColumn.named(name).isPresent();
    return standard ? name.toLowerCase(Locale.ROOT) : Names.avoiding(taken, inputNames, name);
  }

  Dataset<Row> prepare(Dataset<?> frames) {
    return frames.select(projection.toArray(Column[]::new));
  }

  /** The carried columns, and then the model's. */
  StructType outputSchema() {
    List<StructField> fields = new ArrayList<>(carried);
    fields.addAll(EstimateColumns.fields(model));
    return DataTypes.createStructType(fields);
  }

  /** Throws {@link UsageException} if the model cannot read such a table. */
  public static void check(StructType schema, Recipe recipe) {
    Model model = recipe.model();
    FrameColumn.readAllFrom(schema); // throws for a wrong type
    Set<String> seen = new HashSet<>();
    for (String name : schema.fieldNames()) {
      if (!seen.add(name.toLowerCase(Locale.ROOT))) {
        throw new UsageException(
            "two columns are named " + name + ", as letter case does not count");
      }
    }
    require(schema, "y_re", "for the measurements");
    for (String part : List.of("phi", "true_x", "true_h")) {
      if (Names.find(schema, part + "_im").isPresent()) {
        require(schema, part + "_re", "beside " + part + "_im");
      }
    }
    boolean hasAngles = model instanceof DoaModel && Names.find(schema, "true_doa_deg").isPresent();
    if (recipe.needsTruth() && !hasAngles && Names.find(schema, "true_x_re").isEmpty()) {
      require(schema, "true_support", "for the oracle");
    }
    if (model instanceof LinearModel.Keyed) {
      require(schema, "dictionary_id", "as model.dictionary is a table of several");
    } else if (model instanceof LinearModel.PerFrame) {
      require(schema, "phi_re", "as the job names no model.dictionary");
    } else if (model instanceof LinearModel && Names.find(schema, "phi_re").isPresent()) {
      throw new UsageException(
          "the frames bring their own phi_re, which model.dictionary would hide; give model.rows"
              + " instead");
    }
  }

  private static void require(StructType schema, String name, String why) {
    if (Names.find(schema, name).isEmpty()) {
      throw new UsageException(
          "the table needs a column "
              + name
              + " "
              + why
              + ", but has only "
              + String.join(", ", schema.fieldNames()));
    }
  }
}
