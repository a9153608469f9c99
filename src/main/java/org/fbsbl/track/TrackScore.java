package org.fbsbl.track;

import java.util.List;

/** Builds and scores chains of a sequence's detections, under what is known of its sources. */
record TrackScore(List<Epoch> epochs, List<Dynamics> dynamics, Rates rates) {
  private static final int FEWEST_DETECTIONS = 3;

  /**
   * In log evidence: chance finds the best of many chains, and the rates are learned from those.
   */
  private static final double MARGIN = 3;

  Chain start(int frame, int index) {
    Detection found = detection(frame, index);
    FilterBank[] banks = new FilterBank[dynamics.size()];
    for (int f = 0; f < banks.length; f++) {
      banks[f] = FilterBank.start(dynamics.get(f), epochs.get(frame).time(), found.fixes()[f]);
    }
    return new Chain(frame, index, null, banks, rates.credit(found), 1);
  }

  Chain extended(Chain head, int frame, int index) {
    Detection found = detection(frame, index);
    FilterBank[] banks = new FilterBank[dynamics.size()];
    double ratio = 1;
    for (int f = 0; f < banks.length; f++) {
      banks[f] = head.banks()[f].updated(epochs.get(frame).time(), found.fixes()[f]);
      ratio *= banks[f].likelihood() * dynamics.get(f).factor().volume();
    }
    return new Chain(
        frame,
        index,
        head,
        banks,
        head.score()
            + rates.credit(found)
            + rates.gap(Math.abs(frame - head.frame()))
            + Math.log(ratio),
        head.length() + 1);
  }

  /** The same detections in the given order, under this score. */
  Chain along(List<Chain> links) {
    Chain chain = start(links.get(0).frame(), links.get(0).index());
    for (Chain link : links.subList(1, links.size())) {
      chain = extended(chain, link.frame(), link.index());
    }
    return chain;
  }

  /** The worth of one source in a head and a tail, which was linked from its far end. */
  double joined(Chain head, Chain tail) {
    double ratio = 1;
    for (int f = 0; f < dynamics.size(); f++) {
      ratio *=
          head.banks()[f].fused(tail.banks()[f]).likelihood() * dynamics.get(f).factor().volume();
    }
    return worth(
        head.score()
            + tail.score()
            + rates.gap(Math.abs(tail.frame() - head.frame()))
            + Math.log(ratio));
  }

  double worth(Chain chain) {
    return worth(chain.score());
  }

  boolean isTrack(Chain chain) {
    return chain.length() >= FEWEST_DETECTIONS && chain.score() > rates.birth() + MARGIN;
  }

  Detection detection(int frame, int index) {
    return epochs.get(frame).detections().get(index);
  }

  /**
   * ln(1 + odds): a chain is a source or else clutter, so even an unlikely one is worth a little,
   * and can grow.
   */
  private double worth(double score) {
    double odds = score - rates.birth() - MARGIN;
    return odds > 20 ? odds : Math.log1p(Math.exp(odds));
  }
}
