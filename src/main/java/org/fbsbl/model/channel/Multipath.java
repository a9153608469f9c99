package org.fbsbl.model.channel;

import java.util.List;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.array.Bearings;
import org.jspecify.annotations.Nullable;

/** The paths of one frame. */
public sealed interface Multipath extends Recovery.Located {
  /** Each has its own gain at every antenna. */
  record ByDelay(Arrivals arrivals, Matrix channel) implements Multipath {}

  /** Each has one gain, and an angle. The profile of a diffuse channel holds more than these. */
  record ByDelayAndAngle(Arrivals arrivals, Matrix channel, Arrivals profile, Bearings bearings)
      implements Multipath, Bearings.Holder {}

  /** At the output frequencies. */
  Matrix channel();

  /** All that arrives, by its delay. */
  default Arrivals profile() {
    return arrivals();
  }

  @Override
  default @Nullable Double nmse(Frame.Truth truth) {
    return truth.channel() == null
        ? Recovery.Located.super.nmse(truth)
        : truth.channel().nmseOf(channel());
  }

  /** The power-weighted standard deviation of the delays. */
  default double rmsDelaySpread() {
    Arrivals arrivals = profile();
    List<double[]> positions = arrivals.positions();
    double total = 0;
    double first = 0;
    double second = 0;
    for (int i = 0; i < positions.size(); i++) {
      double weight = Math.pow(10, (arrivals.powersDb()[i] - arrivals.powersDb()[0]) / 10);
      double delay = arrivals.continuum().domain().offset(positions.get(0), positions.get(i))[0];
      total += weight;
      first += weight * delay;
      second += weight * delay * delay;
    }
    return total > 0 ? Math.sqrt(Math.max(0, second / total - Math.pow(first / total, 2))) : 0;
  }
}
