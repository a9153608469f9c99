package org.fbsbl.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Encoders;
import org.fbsbl.format.Npy;
import org.fbsbl.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each file's one array is both its frames and a further column. */
class ImportColumnsTest {
  private static final long TIME = 1_766_197_200_123_456_789L;

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "t,  >i8, -9223372036854775807",
    "t,  >u8, 18446744073709551615",
    "id, >i8, 1766197200123456789",
    "id, >u8, 18446744073709551615",
    "t,  csv, -1766197200123456789",
    "t,  csv, 18446744073709551615"
  })
  void integersOf64BitsStayExact(String column, String type, String value) throws IOException {
    Path file =
        type.equals("csv")
            ? Files.writeString(folder.resolve("a.csv"), "time\n1\n" + value)
            : npy("a.npy", type, new long[] {2}, 1, new BigInteger(value).longValue());

    importing(file, "frame", column).succeeded();

    assertThat(texts(column)).containsExactly("1", value);
  }

  @Test
  void soDoListsOfThem() throws IOException {
    importing(npy("a.npy", ">u8", new long[] {1, 2}, TIME, -1), "frame,row", "t").succeeded();

    assertThat(texts("t")).containsExactly("[" + TIME + ", 18446744073709551615]");
  }

  @Test
  void aColumnOfDoublesStaysOneAndWarnsOfLostDigits() throws IOException {
    importing(Files.writeString(folder.resolve("a.csv"), "0.5\n1.5"), "frame", "t").succeeded();

    assertThat(importing(npy("b.npy", ">i8", new long[] {1}, 3), "frame", "t").succeeded().err())
        .isEmpty();
    assertThat(importing(npy("c.npy", ">i8", new long[] {1}, TIME), "frame", "t").succeeded().err())
        .contains("doubles in t", "new folder");
    assertThat(texts("t")).startsWith("0.5", "1.5", "3.0");
  }

  @Test
  void aGlobMayHoldAColonAndSkipsFilesThatAreArriving() throws IOException {
    npy("12:00.npy", ">i8", new long[] {1}, 1);
    npy("13:00.npy", ">i8", new long[] {1}, 2);
    for (String ending : List.of("._COPYING_", ".tmp", ".part", ".crdownload")) {
      Files.writeString(folder.resolve("12:30.npy" + ending), "half");
    }

    importing(folder.resolve("12:*"), "frame", "t").succeeded();
    importing(folder.resolve("13:00.npy"), "frame", "t").succeeded();
    importing(folder.resolve("14:*"), "frame", "t").wasRefused("14:*", "matches no file");

    assertThat(texts("import_file")).containsExactly("12:00.npy", "13:00.npy");
  }

  private Path npy(String name, String type, long[] shape, long... values) throws IOException {
    byte[] header = Npy.header(type, shape);
    ByteBuffer bytes = ByteBuffer.allocate(header.length + 8 * values.length).put(header);
    bytes.asLongBuffer().put(values);
    return Files.write(folder.resolve(name), bytes.array());
  }

  private Cli.Result importing(Path file, String axes, String column) {
    return Cli.fbsbl(
        "import",
        file,
        "--to",
        folder.resolve("frames"),
        "--variable=array",
        "--axes=" + axes,
        "--column=" + column + "=array");
  }

  private List<String> texts(String column) {
    return Cli.table(folder, "frames")
        .orderBy("id")
        .selectExpr("string(" + column + ")")
        .as(Encoders.STRING())
        .collectAsList();
  }
}
