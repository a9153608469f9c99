package org.fbsbl.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fbsbl.testing.Cli;
import org.junit.jupiter.api.Test;

class CoverageTest {
  @Test
  void theStrongestSourcesCountAndAnglesWrap() {
    Dataset<Row> estimates =
        Cli.spark()
            .sql(
                """
                select true converged, size(doa_deg) active_count, 1 iterations, 1d solve_us, null + 0d nmse,
                  false support_exact, 0 false_blocks, 0 missed_blocks, 0d block_accuracy, 0d ospa_deg, *
                from values
                  (array(179.5d, 20d, 90d), array(1d, 1d, 1d), array(23d, -179.5d)),
                  (array(5d), array(3d), array(0d, double('nan'))),
                  (array(5d), array(3d), null),
                  (array(), array(), array(1d))
                  as frames(doa_deg, doa_std_deg, true_doa_deg)
                """);

    assertThat(Summaries.of(estimates).first().<Double>getAs("coverage")).isEqualTo(2.0 / 3);
    assertThat(
            Statistics.ofPartial(
                    Statistics.merged(Statistics.partial(estimates, List.of())), List.of())
                .first()
                .<Double>getAs("coverage"))
        .isEqualTo(2.0 / 3);
    assertThat(Summaries.of(estimates.drop("true_doa_deg")).columns()).doesNotContain("coverage");
  }
}
