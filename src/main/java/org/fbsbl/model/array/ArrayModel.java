package org.fbsbl.model.array;

import java.util.Optional;
import org.fbsbl.model.Model;

/** A model whose rows are the sensors of an array, in one band or several. */
public interface ArrayModel extends Model {
  /** At 1 Hz if it is wideband. Empty for a measured response. */
  Optional<Geometry> geometry();

  Coordinates coordinates();

  @Override
  default boolean isSensorArray() {
    return true;
  }
}
