package org.fbsbl.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.sql.functions;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Processes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reports in headless Chromium, which must be on the PATH or named by CHROMIUM. */
class ReportIT {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"doa", "linear", "channel"})
  void everyChartIsDrawnOfflineAndWithoutErrors(String model) throws Exception {
    Cli.run(Path.of("jobs", model + ".yaml"), "output=" + folder.resolve("out")).succeeded();

    for (int width : new int[] {1280, 390}) {
      String page = render(width);
      assertThat(count(page, "<figure")).isGreaterThanOrEqualTo(10).isEqualTo(count(page, "<svg "));
      assertThat(page).contains("Example frames", "Convergence and time", "model.type");
    }
  }

  @Test
  void usersTextStaysText() throws Exception {
    String markup = "</script><img src=//example.invalid/x onerror=console.error(1)>";
    Cli.save(
        Campaigns.frames(0, 10)
            .withColumn("<b>site</b>", lit(markup))
            .withColumn("id", functions.concat(lit(markup), col("id"))),
        folder.resolve("frames/a.parquet"));
    Cli.run(Cli.job(folder, Campaigns.MODEL), "summary.group_by=<b>site</b>").succeeded();

    assertThat(render(1280))
        .contains("&lt;/script&gt;&lt;img", "Rejects")
        .doesNotContain("<img", "<b>site");
  }

  /**
   * The page's main element as drawn. Its content security policy turns any attempt at a request
   * into a console error, so a silent console shows that there was none.
   */
  private String render(int width) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getenv().getOrDefault("CHROMIUM", "chromium"),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--enable-logging=stderr",
                "--user-data-dir=" + folder.resolve("browser"),
                "--window-size=" + width + ",900",
                "--dump-dom"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.add(folder.resolve("out/report.html").toUri().toString());
    String output = Processes.output(Map.of(), command.toArray(String[]::new));
    assertThat(output.lines().filter(line -> line.contains(":CONSOLE"))).isEmpty();
    assertThat(output.contains("default-src 'none'")).isTrue();
    return output.substring(output.indexOf("<main>"), output.indexOf("</main>"));
  }

  private static long count(String text, String part) {
    return Pattern.compile(part, Pattern.LITERAL).matcher(text).results().count();
  }
}
