package org.fbsbl.model.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fbsbl.track.Ospa;

class OspaProperties {
  @Property(seed = "1", tries = 500)
  void matchesTheBestOfAllAssignments(@ForAll Random random, @ForAll boolean wraps) {
    double[] a =
        random
            .doubles(random.nextInt(5), 172, 188)
            .map(angle -> Math.IEEEremainder(angle, 360))
            .toArray();
    double[] b =
        random
            .doubles(a.length + random.nextInt(3), 172, 188)
            .map(angle -> Math.IEEEremainder(angle, 360))
            .toArray();

    double expected =
        b.length == 0 ? 0 : (cheapest(a, 0, b, 0, wraps) + 5 * (b.length - a.length)) / b.length;

    assertThat(Ospa.degrees(a, b, wraps)).isCloseTo(expected, within(1e-9));
    assertThat(Ospa.degrees(b, a, wraps)).isCloseTo(expected, within(1e-9));
  }

  private static double cheapest(double[] a, int next, double[] b, int used, boolean wraps) {
    if (next == a.length) {
      return 0;
    }
    return IntStream.range(0, b.length)
        .filter(j -> (used & 1 << j) == 0)
        .mapToDouble(
            j ->
                Math.min(
                        5,
                        Math.abs(wraps ? Math.IEEEremainder(a[next] - b[j], 360) : a[next] - b[j]))
                    + cheapest(a, next + 1, b, used | 1 << j, wraps))
        .min()
        .orElseThrow();
  }

  @Property(tries = 200, seed = "1")
  void onTheHorizonDirectionsScoreAsAnglesDo(@ForAll long seed) {
    Random random = new Random(seed);
    double[] a = random.doubles(random.nextInt(7), -8, 8).toArray();
    double[] b = random.doubles(random.nextInt(7), -8, 8).toArray();
    assertThat(
            Ospa.between(
                Arrays.stream(a).mapToObj(Place::at).toList(),
                Arrays.stream(b).mapToObj(Place::at).toList(),
                Place::degreesTo))
        .isCloseTo(Ospa.degrees(a, b, true), within(1e-6));
  }
}
