package org.fbsbl.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.fbsbl.config.Section;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.junit.jupiter.api.Test;

class YamlTest {
  @Test
  void noBreakSpacesLayOutKeysButStayInsideValues() {
    String text = "a:\r\n\u00A0\u00A0b:\u00A0day\u00A01\r\n";

    Section file = Yaml.parse(text, "job", Storage.workingFolder(), List.of());

    assertThat(file.section("a").require("b").text()).isEqualTo("day\u00A01");
  }
}
