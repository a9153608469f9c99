package org.fbsbl.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.fbsbl.chart.Chart;

/**
 * One HTML file that needs no network. Its content travels as JSON, and page.js sets every string
 * as text, so nothing from a user's table can become markup.
 */
public record Page(String title, String subtitle, List<String> warnings, List<Part> parts) {
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.common.min.js";

  /** A heading with a line of explanation, its charts and its tables. */
  public record Part(String heading, String note, List<Chart> charts, List<TextTable> tables) {
    public Part {
      charts = charts.stream().filter(chart -> !chart.series().isEmpty()).toList();
    }
  }

  public String html() throws IOException {
    String content = new ObjectMapper().writeValueAsString(this).replace("<", "\\u003c");
    return resource("page.html")
        .formatted(resource("page.css"), content, resource(ECHARTS), resource("page.js"));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
