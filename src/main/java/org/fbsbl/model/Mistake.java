package org.fbsbl.model;

import java.util.List;
import java.util.Optional;

/** A way to hand over frames that fits no model, and that a few of them give away. */
public interface Mistake {
  /** Names the mistake and its cure, if these frames show it. */
  Optional<String> warning(List<Frame> frames);
}
