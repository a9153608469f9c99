package org.fbsbl.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.fbsbl.model.DoaModel;
import org.fbsbl.model.LinearModel;
import org.fbsbl.model.Model;
import org.fbsbl.model.Recovery;
import org.fbsbl.score.Scores;
import org.fbsbl.solver.Component;
import org.jspecify.annotations.Nullable;

/** The columns that solving adds: each one's name, type and source, in one place. */
public final class EstimateColumns {
  /** Null for a frame that was solved; for one that was not, the only column that is set. */
  public static final String REJECT_REASON = "reject_reason";

  private static final DataType DOUBLE = DataTypes.DoubleType;
  private static final DataType INTEGER = DataTypes.IntegerType;
  private static final DataType DOUBLES = FrameRows.DOUBLES;

  private record Spec(String name, DataType type, Source<Outcome.Solved> source) {}

  private interface Source<T> {
    @Nullable Object from(T value);
  }

  private static final List<Spec> FIT =
      List.of(
          new Spec("converged", DataTypes.BooleanType, solved -> solved.estimate().converged()),
          new Spec("iterations", INTEGER, solved -> solved.estimate().iterations()),
          new Spec("noise_variance", DOUBLE, solved -> solved.estimate().noiseVariance()),
          new Spec("residual", DOUBLE, solved -> solved.estimate().residual()),
          new Spec("solve_us", DOUBLE, Outcome.Solved::microseconds),
          new Spec(
              "elbo",
              DOUBLE,
              solved ->
                  solved.estimate().elbo().isPresent()
                      ? solved.estimate().elbo().getAsDouble()
                      : null),
          new Spec("active_count", INTEGER, solved -> solved.estimate().components().size()));

  private static final List<Spec> SCORES =
      List.of(
          new Spec("nmse", DOUBLE, solved -> solved.scores().nmse()),
          support("support_exact", DataTypes.BooleanType, Scores.SupportErrors::exact),
          support("false_blocks", INTEGER, Scores.SupportErrors::falseBlocks),
          support("missed_blocks", INTEGER, Scores.SupportErrors::missedBlocks),
          support("block_accuracy", DOUBLE, Scores.SupportErrors::accuracy),
          new Spec("ospa_deg", DOUBLE, solved -> solved.scores().ospaDeg()));

  private static final List<Spec> TAPS =
      List.of(
          list("power_db", Recovery.Located.class, located -> located.taps().powersDb()),
          list(
              "amplitude_re",
              Recovery.Located.class,
              located -> located.taps().amplitudes().rowMajorRe()),
          list(
              "amplitude_im",
              Recovery.Located.class,
              located -> located.taps().amplitudes().rowMajorIm()));

  private static final List<Spec> LINEAR =
      between(
          List.of(
              new Spec(
                  "support",
                  DataTypes.createArrayType(INTEGER, false),
                  solved -> solved.estimate().support()),
              new Spec(
                  "gamma",
                  DOUBLES,
                  solved ->
                      solved.estimate().components().stream()
                          .mapToDouble(Component::gamma)
                          .toArray())),
          List.of(
              list("x_re", Recovery.class, linear -> linear.weights().rowMajorRe()),
              list("x_im", Recovery.class, linear -> linear.weights().rowMajorIm()),
              new Spec(
                  "x_variance", DOUBLES, solved -> solved.estimate().variances().rowMajorRe())));

  private static final List<Spec> DOA =
      between(
          List.of(
              list("doa_deg", Recovery.Directions.class, Recovery.Directions::anglesDeg),
              list("doa_std_deg", Recovery.Directions.class, Recovery.Directions::deviationsDeg)),
          TAPS);

  private static final List<Spec> CHANNEL =
      between(
          List.of(
              list("delay_s", Recovery.Paths.class, paths -> paths.taps().positions()),
              list("delay_std_s", Recovery.Paths.class, paths -> paths.taps().deviations()),
              new Spec(
                  "rms_delay_spread_s",
                  DOUBLE,
                  solved -> ((Recovery.Paths) solved.recovery()).rmsDelaySpread()),
              list("h_re", Recovery.Paths.class, paths -> paths.channel().rowMajorRe()),
              list("h_im", Recovery.Paths.class, paths -> paths.channel().rowMajorIm())),
          TAPS);

  private EstimateColumns() {}

  public static List<String> names(Model model) {
    return fields(model).stream().map(StructField::name).toList();
  }

  /** Those that the estimates table keeps. */
  public static List<StructField> stored(Model model) {
    return specs(model).stream()
        .map(spec -> DataTypes.createStructField(spec.name(), spec.type(), true))
        .toList();
  }

  public static List<String> storedNames(Model model) {
    return stored(model).stream().map(StructField::name).toList();
  }

  static List<StructField> fields(Model model) {
    List<StructField> fields = new ArrayList<>(stored(model));
    fields.add(DataTypes.createStructField(REJECT_REASON, DataTypes.StringType, true));
    return fields;
  }

  /** A row of the carried cells, and then {@link #fields}. */
  static @Nullable Object[] row(Model model, Cells cells, int carried, Outcome outcome) {
    List<Spec> specs = specs(model);
    @Nullable Object[] values = new Object[carried + specs.size() + 1];
    int first = FrameColumn.values().length;
    for (int i = 0; i < carried; i++) {
      values[i] = cells.get(first + i);
    }
    if (outcome instanceof Outcome.Solved solved) {
      for (int i = 0; i < specs.size(); i++) {
        values[carried + i] = specs.get(i).source().from(solved);
      }
    } else {
      values[values.length - 1] = ((Outcome.Rejected) outcome).reason();
    }
    return values;
  }

  private static List<Spec> specs(Model model) {
    return model instanceof LinearModel ? LINEAR : model instanceof DoaModel ? DOA : CHANNEL;
  }

  private static List<Spec> between(List<Spec> first, List<Spec> second) {
    return Stream.of(FIT, first, second, SCORES).flatMap(List::stream).toList();
  }

  private static <R extends Recovery> Spec list(
      String name, Class<R> kind, Function<R, double[]> source) {
    return new Spec(name, DOUBLES, solved -> source.apply(kind.cast(solved.recovery())));
  }

  private static Spec support(String name, DataType type, Source<Scores.SupportErrors> source) {
    return new Spec(
        name,
        type,
        solved -> {
          Scores.SupportErrors errors = solved.scores().support();
          return errors == null ? null : source.from(errors);
        });
  }
}
