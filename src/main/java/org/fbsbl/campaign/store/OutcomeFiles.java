package org.fbsbl.campaign.store;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.campaign.fs.TableWriter;
import org.fbsbl.parquet.TableLayout;
import org.fbsbl.spark.EstimateColumns;

/** Sorts the outcomes of a step into its estimates and its rejects. */
public final class OutcomeFiles {
  private OutcomeFiles() {}

  /** The rows that were written. */
  public record Counts(long estimates, long rejects) {
    public void require(long planned, String source, String cure) throws IOException {
      if (estimates + rejects != planned) {
        throw new IOException(
            source
                + " gave "
                + (estimates + rejects)
                + " frames, expected "
                + planned
                + ". "
                + cure);
      }
    }
  }

  public static Counts write(Dataset<Row> outcomes, RejectColumns rejectColumns, Path folder)
      throws IOException {
    StructType schema = outcomes.schema();
    int reason = schema.fieldIndex(EstimateColumns.REJECT_REASON);
    TableLayout estimates =
        new TableLayout(
            TableLayout.of(schema).columns().stream()
                .filter(column -> column.source() != reason)
                .toList());
    long[] rows =
        TableWriter.write(
            outcomes,
            List.of(
                new TableWriter.Target(new Path(folder, Tables.ESTIMATES), estimates),
                new TableWriter.Target(
                    new Path(folder, Tables.REJECTS), rejectColumns.layoutIn(schema))),
            row -> row.isNullAt(reason) ? 0 : 1);
    return new Counts(rows[0], rows[1]);
  }
}
