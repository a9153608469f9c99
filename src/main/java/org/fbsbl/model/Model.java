package org.fbsbl.model;

import java.io.Serializable;
import java.util.List;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;

/** What the frames of a campaign measure. */
public sealed interface Model extends Serializable permits LinearModel, DoaModel, ChannelModel {
  /** Frames that share a dictionary get the same instance. */
  Dictionary dictionaryFor(Frame frame);

  Recovery interpret(Estimate estimate);

  /** Doubts about the settings, to show before a run. */
  List<String> warnings();
}
