package org.fbsbl.model.doa;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.model.array.Geometry;
import org.fbsbl.model.array.Sensors;

/** An array over several bands. */
sealed interface BandedArray extends Serializable {
  Sensors at(double frequencyHz);

  /** Given at 1 Hz. */
  record Ideal(Geometry geometry) implements BandedArray {
    @Override
    public Sensors at(double frequencyHz) {
      return geometry.times(frequencyHz);
    }
  }

  /** One table for each of some frequencies. */
  record Measured(double[] frequenciesHz, List<Sensors> tables) implements BandedArray {
    @Override
    public Sensors at(double frequencyHz) {
      return tables.get(
          IntStream.range(0, tables.size())
              .boxed()
              .min(Comparator.comparingDouble(i -> Math.abs(frequenciesHz[i] - frequencyHz)))
              .orElseThrow());
    }
  }
}
