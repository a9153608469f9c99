package org.fbsbl.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.fbsbl.campaign.Background;
import org.fbsbl.campaign.FinishedRun;
import org.fbsbl.campaign.store.RunRecord;
import org.fbsbl.campaign.store.Symptom;
import org.fbsbl.campaign.store.Tables;
import org.fbsbl.chart.Chart;
import org.fbsbl.config.Storage;
import org.fbsbl.job.Origin;
import org.fbsbl.model.Model;

/** The page that shows a campaign. Its size is bounded, however large the campaign. */
public final class Report {
  private static final int MAX_GROUPS = 100;
  private static final int MAX_GROUP_COLUMNS = 6;
  private static final int MAX_REASONS = 20;
  private static final int EXAMPLES = 4;
  private static final int MAX_SETTINGS = 100;

  /** The summary's columns that are charted. */
  private static final List<String> SCORES =
      List.of("nmse_db", "ospa_deg", "support_exact_rate", "mean_active");

  private final FinishedRun campaign;
  private final RunRecord record;

  private final Background<List<Row>> summary;

  public Report(FinishedRun campaign) {
    this.campaign = campaign;
    record = campaign.record();

    summary = new Background<>(() -> campaign.table(Tables.SUMMARY).takeAsList(MAX_GROUPS + 1));
  }

  public Page page() {
    Model model = campaign.job().recipe().model();
    Background<EstimateSample> sampling =
        new Background<>(
            () ->
                new EstimateSample(
                    campaign.overview().sample(),
                    model,
                    record.frames() - record.rejected(),
                    campaign.job().origin() instanceof Origin.Recordings));
    Background<List<Chart>> tracks =
        new Background<>(
            () ->
                campaign
                    .tracking()
                    .map(
                        tracking ->
                            TrackCharts.of(tracking, campaign.job().tracks().orElseThrow(), model))
                    .orElse(List.of()));
    List<Chart> examples = new ArrayList<>();
    campaign
        .examples(EXAMPLES)
        .forEach(
            (estimate, frame) ->
                examples.addAll(
                    model.charts(
                        "Frame " + TextTable.text(estimate.getAs("id")),
                        frame,
                        name -> EstimateSample.list(estimate, name))));
    EstimateSample sample = sampling.get();
    List<Row> groups = summary.get();
    String subtitle =
        String.format(
            Locale.ROOT,
            "%,d frames, %,d rejected · %s · %s · fbsbl %s, Spark %s, BLAS %s",
            record.frames(),
            record.rejected(),
            Storage.show(campaign.job().input()),
            record.started().substring(0, 16).replace('T', ' ') + " UTC",
            String.join(" and ", record.solvedBy().keySet()),
            record.sparkVersion(),
            record.blas());
    return new Page(
        "fbsbl: " + campaign.job().output().getName(),
        subtitle,
        otherWarnings(),
        List.of(
            new Page.Part(
                "What was found",
                "Faults that more frames had than chance explains. The column faults has them for"
                    + " each frame.",
                List.of(),
                findings()),
            new Page.Part(
                "Rejects",
                "By reason; numbers in a reason may differ between frames.",
                List.of(),
                rejects()),
            new Page.Part(
                "Summary",
                groups.size() > MAX_GROUPS ? "The first " + MAX_GROUPS + " groups." : "",
                List.of(),
                List.of(
                    Headings.inWords(TextTable.of(groups.stream().limit(MAX_GROUPS).toList())))),
            new Page.Part(
                "Scores",
                "",
                campaign.groupBy().stream()
                    .limit(MAX_GROUP_COLUMNS)
                    .flatMap(this::scoresAgainst)
                    .toList(),
                List.of()),
            new Page.Part("Tracks", TrackCharts.NOTE, tracks.get(), List.of()),
            new Page.Part("Across the campaign", sample.note(), sample.positions(), List.of()),
            new Page.Part("Example frames", "", examples, List.of()),
            new Page.Part("Convergence and time", sample.note(), sample.effort(), List.of()),
            new Page.Part(
                "Settings", "With the defaults filled in.", List.of(), List.of(settings()))));
  }

  private Stream<Chart> scoresAgainst(String column) {
    List<Row> groups =
        campaign.groupBy().size() == 1
            ? summary.get()
            : campaign.overview().summary(List.of(column)).takeAsList(MAX_GROUPS);
    boolean numeric = groups.stream().allMatch(group -> group.get(0) instanceof Number);
    List<String> names =
        numeric
            ? List.of()
            : groups.stream().map(group -> TextTable.text(TextTable.cell(group, 0))).toList();
    IntToDoubleFunction x = i -> numeric ? groups.get(i).<Number>getAs(0).doubleValue() : i;
    return SCORES.stream()
        .map(
            score -> {
              IntToDoubleFunction y =
                  i -> Objects.requireNonNullElse(groups.get(i).<Double>getAs(score), Double.NaN);
              Chart.Series series =
                  Chart.Series.of(
                      Headings.of(score),
                      numeric ? Chart.Style.LINE : Chart.Style.BARS,
                      groups.size(),
                      x,
                      y);
              return new Chart(
                  Headings.of(score) + " by " + Headings.of(column),
                  new Chart.Axis(Headings.of(column), false, names),
                  Chart.Axis.linear(Headings.of(score)),
                  List.of(series));
            });
  }

  /** Those that the part on findings does not show. */
  private List<String> otherWarnings() {
    List<String> shown = record.findings().stream().map(Symptom::warning).toList();
    return record.warnings().stream().filter(warning -> !shown.contains(warning)).toList();
  }

  private List<TextTable> findings() {
    List<List<String>> rows =
        record.findings().stream()
            .map(found -> List.of(found.what(), found.frames(), found.advice()))
            .toList();
    return rows.isEmpty()
        ? List.of()
        : List.of(new TextTable(List.of("finding", "of the frames", "what to do"), rows));
  }

  private List<TextTable> rejects() {
    if (record.rejected() == 0) {
      return List.of();
    }
    List<Row> reasons =
        campaign
            .table(Tables.REJECTS)
            .groupBy(functions.regexp_replace(col("reason"), "\\d+", "#").as("kind"))
            .agg(
                functions.count(lit(1)).as("frames"),
                functions.min(functions.struct("reason", "id", "file")).as("first"))
            .orderBy(col("frames").desc(), col("kind"))
            .select(
                col("frames"),
                col("first.reason").as("reason"),
                col("first.id").as("such as id"),
                col("first.file").as("in file"))
            .takeAsList(MAX_REASONS);
    return List.of(TextTable.of(reasons));
  }

  private TextTable settings() {
    List<List<String>> rows = new ArrayList<>();
    record.job().byKey().forEach((key, value) -> rows.add(List.of(key, TextTable.text(value))));
    return new TextTable(List.of("key", "value"), rows.stream().limit(MAX_SETTINGS).toList());
  }
}
