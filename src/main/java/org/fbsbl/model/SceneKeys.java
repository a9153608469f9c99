package org.fbsbl.model;

import org.fbsbl.config.Limits;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;

/** The keys that several models' scenes share. */
public final class SceneKeys {
  private SceneKeys() {}

  /** The number of columns of a frame with so many rows. */
  public static int columns(Section section, String key, int rows) {
    return section.get(key, value -> (int) value.whole(1, Limits.FRAME_VALUES / rows), 1);
  }

  public static double correlation(Section section, String key) {
    double beta = section.get(key, Value::number, 0.0);
    if (Math.abs(beta) >= 1) {
      throw section.require(key).expected("an AR(1) coefficient between -1 and 1");
    }
    return beta;
  }
}
