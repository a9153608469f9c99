package org.fbsbl.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SlowFramesTest {
  @Test
  void aFrameIsNamedOnlyWhileItRuns() {
    Duration anyTime = Duration.ofNanos(-1);
    List<String> late = new ArrayList<>();

    assertThat(
            SlowFrames.watching(
                () -> "a#7", () -> SlowFrames.runningFor(anyTime).toList(), late::add))
        .contains("a#7");
    assertThat(SlowFrames.runningFor(anyTime)).doesNotContain("a#7");
  }
}
