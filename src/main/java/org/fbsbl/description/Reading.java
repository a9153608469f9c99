package org.fbsbl.description;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * One way to read an array's signals, relative to the job's.
 *
 * @param order for each sensor, the row that holds it; −1 leaves it out
 * @param scale the array's size in wavelengths, over the job's
 * @param delaysS how late each row is
 */
record Reading(int[] order, double scale, double[] delaysS) {
  static Reading asWritten(int sensors) {
    return new Reading(IntStream.range(0, sensors).toArray(), 1, new double[sensors]);
  }

  Reading inOrder(int[] other) {
    return new Reading(other, scale, delaysS);
  }

  Reading scaled(double other) {
    return new Reading(order, other, delaysS);
  }

  Reading swapping(int one, int other) {
    int[] swapped = order.clone();
    ArrayUtils.swap(swapped, one, other);
    return inOrder(swapped);
  }

  Reading without(int sensor) {
    int[] fewer = order.clone();
    fewer[sensor] = -1;
    return inOrder(fewer);
  }

  Reading delaying(double seconds, int row) {
    double[] other = delaysS.clone();
    other[row] = seconds;
    return new Reading(order, scale, other);
  }

  long moved() {
    return IntStream.range(0, order.length).filter(n -> order[n] != n).count();
  }

  long delayed() {
    return Arrays.stream(delaysS).filter(delay -> delay != 0).count();
  }
}
