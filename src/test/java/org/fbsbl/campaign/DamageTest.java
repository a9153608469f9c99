package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fbsbl.testing.InputFixture.CLEAN;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.parquet.format.PageType;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.InputFixture;
import org.fbsbl.testing.ParquetBytes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage that a file's own checksums reveal stops the run. */
@Tag("slow")
class DamageTest {
  private static final String FRAMES = "select *, 'north' as site from " + CLEAN;

  private InputFixture input;

  @BeforeEach
  void makeAFolder(@TempDir Path folder) {
    input = new InputFixture(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "v1, y_re, DATA_PAGE",
    "v1, y_im, DICTIONARY_PAGE",
    "v1, id, DATA_PAGE",
    "v1, site, DICTIONARY_PAGE",
    "v2, y_re, DATA_PAGE_V2",
    "v2, id, DATA_PAGE_V2"
  })
  void inAnyPage(String version, String column, PageType type) throws Exception {
    input
        .readWithSpark(input.write("_source/a.parquet", FRAMES + ", range(4)"))
        .write()
        .option("parquet.writer.version", version)
        .parquet(input.file("a b").toString());
    Path file = parquetFiles(input.file("a b")).get(0);
    Files.deleteIfExists(crcOf(file));
    new ParquetBytes(file)
        .withChecksums()
        .withFlippedBit(page -> page.column().equals(column) && page.header().getType() == type)
        .save();

    input.run().wasRefused(file.toString(), "is damaged");
  }

  @Test
  void checkSaysSoToo() throws Exception {
    Path file = input.write("a.parquet", FRAMES);
    new ParquetBytes(file)
        .withChecksums()
        .withFlippedBit(page -> page.column().equals("y_re"))
        .save();

    Cli.fbsbl("check", input.job()).wasRefused(file.toString(), "is damaged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"uncompressed", "brotli"})
  void inATableOfDictionaries(String codec) throws Exception {
    input.write("a.parquet", "select 'k' as dictionary_id, [1.0, 2.0]::double[] as y_re");
    Path table =
        Files.move(
            input.write(
                "table",
                "select 'k' as dictionary_id, 2 as rows, [1, 0, 0, 1]::double[] as phi_re",
                "compression " + codec),
            input.folder().resolve("phi.parquet"));
    Path job = Cli.job(input.folder(), "model: {type: linear, dictionary: phi.parquet}\n");
    Cli.run(job).succeeded();

    new ParquetBytes(table)
        .withChecksums()
        .withFlippedBit(page -> page.column().equals("phi_re"))
        .save();

    Cli.run(job).wasRefused(table.toString(), "is damaged");
  }

  @ParameterizedTest
  @ValueSource(ints = {200, -1})
  void underHadoopsCrcFile(int offset) throws Exception {
    Path file = input.write("a.parquet", FRAMES);
    byte[] bytes = Files.readAllBytes(file);
    writeWithCrc(file, bytes);
    bytes[Math.floorMod(offset, bytes.length)] ^= 1;
    Files.write(file, bytes);

    input.run().wasRefused(file.toString(), "is damaged", ".a.parquet.crc");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5000})
  void theCrcFileOfAReplacedFileIsNoDamage(int longerBy) throws Exception {
    Path file = input.write("a.parquet", FRAMES);
    byte[] bytes = Files.readAllBytes(file);
    byte[] earlier = new byte[bytes.length + longerBy];
    new Random(1).nextBytes(earlier);
    writeWithCrc(file, earlier);
    Files.setLastModifiedTime(crcOf(file), FileTime.fromMillis(0));
    Files.write(file, bytes);

    input.run().succeeded();

    assertThat(input.angles()).hasSize(6);
  }

  @Test
  void ourOwnTablesHaveChecksumsThatAreVerified() throws Exception {
    Cli.fbsbl(
            "simulate",
            "jobs/scenarios/doa.yaml",
            "--set",
            "output=" + input.folder().resolve("frames"))
        .succeeded();
    input.write("bad.parquet", "select [1.0]::double[] as y_re");
    Path output = input.folder().resolve("out");
    Cli.run(Path.of("jobs/doa.yaml"), "input=" + input.file(""), "output=" + output);

    for (Path table :
        List.of(
            input.file("frames-00000.parquet"),
            output.resolve("estimates"),
            output.resolve("rejects"),
            output.resolve("summary"))) {
      assertThat(new ParquetBytes(parquetFiles(table).get(0)).pages())
          .isNotEmpty()
          .allMatch(page -> page.header().isSetCrc());
    }
    Path file = parquetFiles(output.resolve("estimates")).get(0);
    long size = Files.size(file);
    new ParquetBytes(file).withFlippedBit(page -> page.column().equals("doa_deg")).save();
    // Saving drops the page indexes, and a file of another size would not even be opened.
    Path step = file.resolveSibling("_step.json");
    Files.writeString(
        step,
        Files.readString(step)
            .replaceFirst("(" + file.getFileName() + "\" ?: ?)" + size, "$1" + Files.size(file)));
    Cli.fbsbl("export", output, "--to", input.folder().resolve("all.csv"))
        .wasRefused(file.toString(), "is damaged");
  }

  private static List<Path> parquetFiles(Path folder) throws Exception {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(".parquet")).toList();
    }
  }

  private static Path crcOf(Path file) {
    return file.resolveSibling("." + file.getFileName() + ".crc");
  }

  private static void writeWithCrc(Path file, byte[] bytes) throws Exception {
    try (LocalFileSystem local = new LocalFileSystem()) {
      local.initialize(file.getRoot().toUri(), new Configuration());
      try (OutputStream out = local.create(new org.apache.hadoop.fs.Path(file.toUri()))) {
        out.write(bytes);
      }
    }
  }
}
