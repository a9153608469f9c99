package org.fbsbl.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AxisHeadingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x,y,z | 1,2,3 | [1.0, 2.0, 3.0]",
        "y_m,x_m | 1,2 | [2.0, 1.0]",
        "Up (m),North (m),East (m) | 1,2,3 | [3.0, 2.0, 1.0]",
        "x,z | 1,2 | [1.0, 0.0, 2.0]",
        "first,second | 1,2 | [1.0, 2.0]",
        "The y axis points north | 1,2 | [1.0, 2.0]"
      })
  void headingsNameTheColumns(String heading, String row, String position) throws IOException {
    assertThat(Arrays.toString(read(heading, row))).isEqualTo(position);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"index,x,y | index", "x,y,x_error | x_error"})
  void anotherColumnIsNotTakenForACoordinate(String heading, String other) {
    assertThatThrownBy(() -> read(heading, "1,2,3"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("it also has '" + other + "'");
  }

  private double[] read(String heading, String row) throws IOException {
    Path file = Files.write(folder.resolve("array.csv"), List.of(heading, row));
    Value name =
        Yaml.parse("positions_m: " + file, "job.yaml", Storage.workingFolder(), List.of())
            .require("positions_m");
    return new DataFiles(new Storage(new Configuration()), table -> Map.of())
        .positions(name)
        .get(0)
        .rowMajorRe();
  }
}
