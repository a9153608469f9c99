package org.fbsbl.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.model.linear.LinearModel;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Recipes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportTest {
  private static List<Row> clean;

  @TempDir private Path folder;

  @BeforeAll
  static void readTheCleanTable() {
    SparkSession spark = Cli.spark();
    spark.conf().set("spark.sql.parquet.enableVectorizedReader", false);
    clean =
        spark.read().parquet(Cli.USER_FILES.resolve("clean.parquet").toString()).collectAsList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          c-order.npy                  | 6 | --axes frame,row,column
          fortran-order-complex64.npy  | 6 | --axes frame,row,column
          big-endian.npy               | 6 | --axes frame,row,column
          campaign.npz                 | 6 | --axes frame,row,column --column true_doa_deg=doa
          campaign.h5                  | 6 | --axes frame,row,column --column true_doa_deg=doa --variable capture/Y
          campaign-v7.mat              | 6 | --axes row,column,frame --column true_doa_deg=doa --variable Y
          frame0-numpy.csv             | 1 | --axes row,column
          frame0-matlab.csv            | 1 | --axes row,column
          frame0-spreadsheet.csv       | 1 | --axes row,column
          """)
  void everyFormGivesTheCleanTable(String file, int frames, String flags) {
    importing(file, flags).succeeded();

    List<Row> rows = Cli.table(folder, "frames").orderBy("id").collectAsList();
    assertThat(rows).hasSize(frames);
    for (String column :
        flags.contains("doa") ? List.of("y_re", "y_im", "true_doa_deg") : List.of("y_re", "y_im")) {
      IntStream.range(0, frames)
          .forEach(
              i ->
                  assertThat(Cli.doubles(rows.get(i), column))
                      .isEqualTo(Cli.doubles(clean.get(i), column)));
    }
  }

  @Test
  void whatIsAmbiguousIsListedAndNothingIsWritten() {
    importing("campaign.npz", "--axes frame,row,column")
        .wasRefused("Y (6 × 8 × 5, complex)", "doa (6 × 2)", "--variable Y");
    importing("campaign.npz", "--variable Y").wasRefused("6 × 8 × 5", "--axes frame,row,column");
    importing("campaign.npz", "--variable Y --axes row,column").wasRefused("has 3 axes");
    importing("campaign.npz", "--variable Z").wasRefused("no numeric array Z");
    importing("c-order.npy", "--axes frame,row,column missing.npy")
        .wasRefused("missing.npy does not exist");
    importing("c-order.npy", "--axes frame,row,column pom.xml")
        .wasRefused("pom.xml", "type is not known");

    assertThat(folder.resolve("frames")).doesNotExist();
  }

  @Test
  void aSecondImportAddsToTheTable() {
    importing("c-order.npy", "--axes frame,row,column").succeeded();
    importing("frame0-matlab.csv", "--axes row,column").succeeded();

    assertThat(Cli.table(folder, "frames").select("id").as(Encoders.LONG()).collectAsList())
        .containsExactlyInAnyOrder(0L, 1L, 2L, 3L, 4L, 5L, 6L);
  }

  @Test
  void aJobReadsItsArraysWithTheSameCode() {
    String model =
        "model: {type: linear, dictionary: '" + Cli.USER_FILES.resolve("campaign-v7.mat");

    assertThat(((LinearModel.Shared) Recipes.of(model + "#doa'}").model()).dictionary().matrix())
        .hasToString("6 × 2 real");
    assertThatThrownBy(() -> Recipes.of(model + "'}")).hasMessageContaining("campaign-v7.mat#Y");
  }

  private Cli.Result importing(String file, String flags) {
    return Cli.fbsbl(
        Stream.concat(
                Stream.of("import", "--to", folder.resolve("frames"), Cli.USER_FILES.resolve(file)),
                Stream.of(flags.split(" ")))
            .toArray());
  }
}
