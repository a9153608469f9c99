package org.fbsbl.model.channel;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.LayoutHypothesis;
import org.fbsbl.model.Mistake;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Manifold;

/** Rows in an FFT's order against frequencies that ascend, or the reverse. */
record FftOrder(Subcarriers measured, Grid delays) implements Mistake {
  /** A row with less than this share of the median row's power may be a DC or guard subcarrier. */
  private static final double EMPTY = 0.1;

  @Override
  public Optional<Found> in(List<Frame> frames) {
    double[] given = measured.frequenciesHz();
    double[] ascending = Arrays.stream(given).sorted().toArray();
    if (Arrays.equals(given, ascending)) {
      return ifBetter(
          frames,
          rotated(ascending, centre(ascending)),
          "the rows seem to be in FFT order, with the upper half of the band first, but"
              + " model.frequencies_hz ascends",
          "Apply fftshift to the rows, or list the frequencies in the rows' order.");
    }
    return Arrays.equals(given, rotated(ascending, Arrays.binarySearch(ascending, given[0])))
        ? ifBetter(
            frames,
            ascending,
            "the rows seem to ascend in frequency, but model.frequencies_hz is in FFT order",
            "List the frequencies in ascending order, or apply ifftshift to the rows.")
        : Optional.empty();
  }

  private Optional<Found> ifBetter(
      List<Frame> frames, double[] otherHz, String what, String advice) {
    return LayoutHypothesis.isOtherBetter(frames, frame -> readings(frame, otherHz))
        ? Optional.of(new Found("fft_order", what, advice))
        : Optional.empty();
  }

  /** Empty rows fit no channel in either order, and would drown the difference. */
  private Optional<LayoutHypothesis.Rivals> readings(Frame frame, double[] otherHz) {
    Matrix y = LayoutHypothesis.samples(frame, otherHz.length);
    double[] powers = y.rowEnergies();
    double floor = EMPTY * new Median().evaluate(powers);
    int[] used = IntStream.range(0, y.rows()).filter(row -> powers[row] > floor).toArray();
    if (used.length < 2) {
      return Optional.empty();
    }
    Matrix kept = Matrix.zeros(used.length, y.columns(), y.isComplex());
    for (int i = 0; i < used.length; i++) {
      kept.setBlock(i, 0, y.rowRange(used[i], 1));
    }
    return Optional.of(
        new LayoutHypothesis.Rivals(
            new LayoutHypothesis(dictionary(measured.frequenciesHz(), used), kept),
            new LayoutHypothesis(dictionary(otherHz, used), kept)));
  }

  private Dictionary dictionary(double[] frequenciesHz, int[] rows) {
    Manifold manifold =
        new Subcarriers(Arrays.stream(rows).mapToDouble(row -> frequenciesHz[row]).toArray())
            .manifold();
    return Dictionary.sampling(new Continuum(manifold, delays, 1, true));
  }

  /** Where an FFT starts: at 0 Hz, or in the middle of a band that does not span it. */
  private static int centre(double[] ascending) {
    int negative = (int) Arrays.stream(ascending).filter(frequency -> frequency < 0).count();
    return negative > 0 && negative < ascending.length ? negative : ascending.length / 2;
  }

  private static double[] rotated(double[] values, int first) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> values[(first + i) % values.length])
        .toArray();
  }
}
