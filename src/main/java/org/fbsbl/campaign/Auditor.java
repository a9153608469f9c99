package org.fbsbl.campaign;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fbsbl.model.Model;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.spark.Names;

/** Runs a model's audits on a sample of the estimates. */
final class Auditor {
  private static final int SAMPLE = 1000;

  private Auditor() {}

  static List<String> warnings(Model model, Dataset<Row> estimates) {
    return model.audits().stream()
        .filter(
            audit ->
                audit.columns().stream()
                    .allMatch(name -> Names.find(estimates.schema(), name).isPresent()))
        .flatMap(audit -> audit.warning(sample(estimates, audit.columns())).stream())
        .toList();
  }

  private static List<double[][]> sample(Dataset<Row> estimates, List<String> columns) {
    return estimates
        .select(
            columns.stream()
                .map(name -> FrameColumn.readList(estimates.schema(), name))
                .toArray(Column[]::new))
        .na()
        .drop()
        .takeAsList(SAMPLE)
        .stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(i -> FrameRows.doubles(row, i))
                    .toArray(double[][]::new))
        .toList();
  }
}
