package org.fbsbl.model;

import java.util.List;
import org.fbsbl.config.UsageException;

/** The names of a frame table's columns, which match in any letter case. */
public record InputColumns(List<String> names) {
  public boolean has(String name) {
    return names.stream().anyMatch(name::equalsIgnoreCase);
  }

  public void require(String name, String why) {
    if (!has(name)) {
      throw new UsageException(
          "the table needs a column "
              + name
              + " "
              + why
              + ", but has only "
              + String.join(", ", names));
    }
  }

  /** Or the weights that it follows from. */
  public void requireSupport() {
    if (!has("true_x_re")) {
      require("true_support", "for the oracle");
    }
  }
}
