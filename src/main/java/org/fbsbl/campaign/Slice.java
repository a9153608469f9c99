package org.fbsbl.campaign;

import org.fbsbl.campaign.input.InputFile;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.campaign.store.Step;

/** The rows of an input file from {@code first} up to {@code end}, which is left out. */
record Slice(InputFile file, long first, long end) {
  long frames() {
    return end - first;
  }

  boolean isWhole() {
    return frames() == file.frames();
  }

  Step.Part asPart(InputTable input) {
    return new Step.Part(
        file.name(), file.bytes(), file.modified(), first, end, input.derived(file));
  }
}
