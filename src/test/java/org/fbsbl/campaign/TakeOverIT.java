package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** ObjectStoreTest's pauses, with whole runs and their real tables. */
class TakeOverIT {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPauseBeforeEveryChange(boolean replace, @TempDir Path folder) throws IOException {
    TakeOver campaign = new TakeOver(folder, replace);
    List<String> undisturbed = campaign.prepare();
    int changes = 0;
    for (; campaign.pauseAfter(changes); changes++) {
      assertThat(campaign.tables()).as("paused at change %d", changes).isEqualTo(undisturbed);
    }
    assertThat(changes).isGreaterThan(40);
  }
}
