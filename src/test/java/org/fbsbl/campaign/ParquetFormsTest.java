package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fbsbl.testing.InputFixture.CLEAN;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Duck;
import org.fbsbl.testing.InputFixture;
import org.fbsbl.testing.ParquetBytes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Encodings, types, names and nulls that Spark's own reader would refuse or let pass. */
@Tag("slow")
class ParquetFormsTest {
  private static final String ALL = "from " + CLEAN;
  private static List<String> clean;

  private InputFixture input;

  @BeforeAll
  static void solveTheCleanFrames(@TempDir Path folder) throws Exception {
    InputFixture input = new InputFixture(folder);
    input.write("a.parquet", ALL);
    input.run().succeeded();
    clean = input.angles();
  }

  @BeforeEach
  void makeAFolder(@TempDir Path folder) {
    input = new InputFixture(folder);
  }

  @Test
  void brotliFilesAreReadBesideOthers() throws Exception {
    input.write("site=a b/1.parquet", ALL + " where id < 2");
    input.write("site=a b/2.parquet", ALL + " where id in (2, 3)", "compression brotli");
    input.write(
        "site=a b/3.parquet", "select y_re, y_im " + ALL + " where id > 3", "compression brotli");

    input.run().succeeded();

    assertThat(input.angles()).isEqualTo(clean);
    assertThat(input.values("estimates", "site")).containsOnly("a b");
    assertThat(input.values("estimates", "id"))
        .containsExactly("0", "1", "2", "3", "site=a b/3.parquet#0", "site=a b/3.parquet#1");
  }

  @Test
  void splitStreamsKeepTheirRowsAcrossRowGroupsAndSteps() throws Exception {
    Path file =
        input.write(
            "a.parquet",
            "select n as id, y_re, y_im::float[] as y_im, n / 8 as heat, (n / 4)::float as gain"
                + " from "
                + CLEAN
                + ", range(2400) rows(n) where id = n % 6 order by n",
            "parquet_version v2, dictionary_size_limit 0, row_group_size 2048");
    assertThat(
            Duck.query(
                "select encodings from parquet_metadata('" + file + "') where column_id > 0"))
        .containsOnly("BYTE_STREAM_SPLIT");

    input.run("step_frames=1500").succeeded();

    assertThat(input.angles())
        .isEqualTo(IntStream.range(0, 2400).mapToObj(n -> clean.get(n % 6)).toList());
    assertThat(input.values("estimates", "id = source_row and heat = id / 8 and gain = id / 4"))
        .containsOnly("true");
  }

  @Test
  void integersMayBeSplitIntoStreamsToo() throws Exception {
    Group row = row("required int32 small; required int64 big; repeated double y_re;");
    Group other = new SimpleGroup(row.getType());
    row.append("small", 0x01020304).append("big", 0x0102030405060708L).append("y_re", 1.0);
    other.append("small", -2).append("big", -3L).append("y_re", 1.0);
    ParquetBytes file = write(row, other);
    for (ParquetBytes.Page page : file.pages().subList(0, 2)) {
      byte[] plain = page.body().clone();
      for (int i = 0; i < plain.length; i++) {
        page.body()[i] = plain[i % 2 * plain.length / 2 + i / 2];
      }
      page.header().getData_page_header().setEncoding(Encoding.BYTE_STREAM_SPLIT);
      page.chunk().addToEncodings(Encoding.BYTE_STREAM_SPLIT);
    }
    file.withChecksums().save();

    input.run();

    assertThat(input.values("rejects", "[small, big]"))
        .containsExactly("[16909060, 72623859790382856]", "[-2, -3]");
  }

  @Test
  void halfFloatsAreNumbers() throws Exception {
    Group row =
        row("repeated fixed_len_byte_array(2) y_re; repeated fixed_len_byte_array(2) more;");
    IntStream.range(0, 8).forEach(i -> row.add("y_re", half(0x3c00)));
    IntStream.of(0x3e00, 0xc000, 0x7bff, 0x0001, 0x7c00, 0x7e00)
        .forEach(bits -> row.add("more", half(bits)));
    write(row).saveWithHalfFloats();

    input.run().succeeded();

    assertThat(input.values("estimates", "more"))
        .containsExactly("[1.5, -2.0, 65504.0, 5.9604645e-08, inf, nan]");
    assertThat(input.values("estimates", "abs(doa_deg[1]) < 0.01")).containsExactly("true");
  }

  @Test
  void typesThatSparkLacksPassThroughAsText() throws Exception {
    String uuid = "f81d4fae-7dec-11d0-a765-00a0c91e6bf6";
    input.write(
        "a.parquet",
        """
        select *, uuid '%s' as key, if(id = 0, time '01:02:03.25', null) as clock,
          interval '14 months 3 days 4.5 seconds' as span, timestamp_ns '2025-01-02 03:04:05' as seen,
          {'keys': [key, null], 'closes': map {'day': time '24:00:00'}, 'n': 7} as nested %s\
        """
            .formatted(uuid, ALL));

    input.run().succeeded();

    assertThat(input.angles()).isEqualTo(clean);
    assertThat(input.values("estimates", "concat_ws(' ', key, span, seen)"))
        .containsOnly(uuid + " P14M3DT4.5S 2025-01-02 03:04:05");
    assertThat(input.values("estimates", "clock")).startsWith("01:02:03.25", null);
    assertThat(
            input.values("estimates", "concat_ws(' ', nested.keys, nested.closes.day, nested.n)"))
        .containsOnly("[" + uuid + ", NULL] 24:00:00 7");
  }

  @Test
  void namesAndGlobsMayHoldColons() throws Exception {
    input.write("12:00/a 12:30.parquet", ALL + " where id < 3");
    input.write("12:00/b[1].parquet", ALL + " where id = 3");
    input.write("12:00/c.parquet", ALL + " where id > 3");
    input.write("13:00/c.parquet", ALL);

    input.run("input=" + input.file("") + "/12:*/{*:30,b*,c}.parquet").succeeded();

    assertThat(input.angles()).isEqualTo(clean);
    assertThat(input.values("estimates", "source_file"))
        .containsOnly("12:00/a 12:30.parquet", "12:00/b[1].parquet", "12:00/c.parquet");
  }

  @Test
  void filesThatAreStillArrivingAreNotInput() throws Exception {
    Path whole = input.write("a.parquet", ALL);
    for (String ending : List.of("._COPYING_", ".tmp", ".PART", ".crdownload")) {
      Files.copy(whole, input.file("b.parquet" + ending));
    }

    input.run().succeeded();
    assertThat(input.angles()).isEqualTo(clean);

    input.run("input=" + input.file("*"), "--replace").succeeded();
    assertThat(input.angles()).isEqualTo(clean);
  }

  @Test
  void aLostImaginaryPartRejectsItsFrame() throws Exception {
    input.write("a.parquet", "select id, y_re, if(id = 2, null, y_im) as y_im " + ALL);
    input.write("b.parquet", "select 10 as id, y_re, null::double[] as y_im " + ALL + " limit 1");
    input.write("c.parquet", "select 20 as id, y_re " + ALL + " limit 1");
    input.write(
        "d.parquet",
        "select 30 + id as id, y_re, y_im, y_re as true_x_re, if(id = 0, y_im, null) as true_x_im "
            + ALL
            + " where id < 2");

    input.run();

    assertThat(input.values("rejects", "id || ' ' || split_part(reason, ',', 1)"))
        .contains(
            "2 y_im is null in a complex table",
            "10 y_im is null in a complex table",
            "31 true_x_im is null in a complex table");
    assertThat(input.values("estimates", "id")).startsWith("0", "1", "3", "4", "5", "20");
  }

  @Test
  void anImaginaryPartThatIsNullThroughoutMeansRealData() throws Exception {
    input.write("a.parquet", "select id, y_re " + ALL);
    input.write("b.parquet", "select id, y_re, null::double[] as y_im " + ALL);
    Cli.save(input.readWithSpark(input.file("b.parquet")), input.file("c.parquet"));

    input.run().succeeded();

    List<String> angles = input.angles();
    assertThat(angles.subList(6, 12))
        .isEqualTo(angles.subList(0, 6))
        .isEqualTo(angles.subList(12, 18));
  }

  private static Group row(String columns) {
    return new SimpleGroup(MessageTypeParser.parseMessageType("message frames {" + columns + "}"));
  }

  private static Binary half(int bits) {
    return Binary.fromConstantByteArray(new byte[] {(byte) bits, (byte) (bits >> 8)});
  }

  private ParquetBytes write(Group... rows) throws Exception {
    Path file = input.file("a.parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toUri()))
            .withType((MessageType) rows[0].getType())
            .withDictionaryEncoding(false)
            .build()) {
      for (Group row : rows) {
        writer.write(row);
      }
    }
    return new ParquetBytes(file);
  }
}
