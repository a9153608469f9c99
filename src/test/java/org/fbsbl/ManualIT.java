package org.fbsbl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fbsbl.testing.Processes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs what the manual shows, page by page, in the built package unpacked outside the checkout:
 * every sh, python and matlab block, after saving each yaml block under the name in its first line.
 */
class ManualIT {
  private static final Pattern BLOCK =
      Pattern.compile(
          "^```(sh|python|matlab|yaml)\\n(.*?)^```", Pattern.DOTALL | Pattern.MULTILINE);

  @TempDir private static Path folder;
  private static Path home;

  @BeforeAll
  static void unpack() throws Exception {
    home = Files.createDirectory(folder.resolve("with a space"));
    Processes.output(
        Map.of(),
        "tar",
        "-xf",
        "target/fbsbl-package.tar",
        "-C",
        home.toString(),
        "--strip-components=1");
  }

  static Stream<Path> pages() throws IOException {
    return Stream.concat(Stream.of(Path.of("README.md")), Files.list(Path.of("docs")).sorted())
        .filter(page -> page.toString().endsWith(".md") && BLOCK.matcher(text(page)).find());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void whatAPageShowsRuns(Path page) throws Exception {
    for (Matcher block = BLOCK.matcher(text(page)); block.find(); ) {
      String code = block.group(2);
      switch (block.group(1)) {
        case "yaml" ->
            Files.writeString(
                home.resolve(code.lines().findFirst().orElseThrow().substring("# ".length())),
                code);
        case "python" -> run(System.getenv().getOrDefault("PYTHON", "python3"), "-c", code);
        case "matlab" -> run("octave-cli", "--eval", code);
        default -> run("bash", "-ec", code.replaceAll("(?m)^mvn .*", "")); // Maven has run already.
      }
    }
  }

  private static void run(String... command) throws Exception {
    Stream<String> inHome =
        Stream.of("env", "-C", home.toString(), "FBSBL_JAVA_OPTS=-XX:TieredStopAtLevel=1");
    assertThat(
            Processes.output(
                Map.of(), Stream.concat(inHome, Stream.of(command)).toArray(String[]::new)))
        .doesNotContain("warning:");
  }

  private static String text(Path page) {
    try {
      return Files.readString(page);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
