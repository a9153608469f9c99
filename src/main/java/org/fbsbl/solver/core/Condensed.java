package org.fbsbl.solver.core;

import java.util.List;
import java.util.Optional;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.fbsbl.linalg.Blas;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;

/**
 * The root of a long frame. The first columns of Q are constant over a stretch of the frame each,
 * so that an offset still shows.
 */
public final class Condensed implements Root {
  /** Enough to tell 0 Hz from the two frequencies to either side. */
  public static final int STRETCHES = 8;

  /** A frame must shrink by this factor. In a shorter one, single samples matter. */
  private static final int LEAST_SAVING = 8;

  /** So many chunks tell how a stream is filtered. */
  private static final int EXCERPT = 4;

  /** The chance that a sound frame is taken to hold an outlier, and so is solved as it came. */
  private static final double CHANCE = 0.01;

  /** No more than this share of the values at the extremes do no harm, even if they are clipped. */
  private static final double AT_THE_LIMIT = 1e-4;

  private static final double RIDGE = 1e-14;

  private final Matrix samples;
  private final Matrix root;
  private final Matrix constant;
  private final Matrix mean;

  /** Of the scatter about the mean. */
  private final InverseFactor spread;

  private Condensed(Matrix samples) {
    this.samples = samples;
    int rows = samples.rows();
    Matrix scatter = Matrix.zeros(rows, rows, samples.isComplex());
    Matrix means = Matrix.zeros(rows, STRETCHES, samples.isComplex());
    constant = Matrix.zeros(STRETCHES + rows, 1, false);
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
      int end = start(stretch + 1);
      constant.set(stretch, 0, Math.sqrt(end - start(stretch)), 0);
      Matrix sum = means.columnRange(stretch, 1);
      for (int first = start(stretch); first < end; first += chunk()) {
        int count = Math.min(chunk(), end - first);
        scatter = scatter.minus(Blas.scatter(samples, first, count).scaled(-1));
        sum = sum.minus(Entries.columnSum(samples, first, count).scaled(-1));
      }
      means.setBlock(0, stretch, sum.scaled(1 / constant.re(stretch, 0)));
    }
    double ridge = RIDGE * rows * scatter.norm() + Double.MIN_NORMAL;
    Matrix rest = scatter.minus(means.times(means.adjoint()));
    root =
        Matrix.beside(rows, List.of(means, InverseFactor.of(rest, ridge).whiten(rest).adjoint()));
    mean = root.times(constant).scaled(1.0 / snapshots());
    spread = InverseFactor.of(centred().adjoint().gram(), ridge);
  }

  /**
   * Empty for a short frame, and if it is {@code screened}, for one with samples that need a look
   * of their own.
   */
  public static Optional<Condensed> of(Matrix frame, boolean screened) {
    if (frame.columns() < LEAST_SAVING * (frame.rows() + STRETCHES)) {
      return Optional.empty();
    }
    Condensed condensed = new Condensed(frame);
    double norm = condensed.root.norm();
    // Beyond these, the squares of the samples may have left the range of a double.
    return norm > 1e-100
            && norm < 1e100
            && !(screened && (isClipped(frame) || condensed.hasOutliers()))
        ? Optional.of(condensed)
        : Optional.empty();
  }

  @Override
  public Matrix columns() {
    return root;
  }

  @Override
  public Matrix constant() {
    return constant;
  }

  @Override
  public int snapshots() {
    return samples.columns();
  }

  /** From rows that are some F Y Q + f 1ᵀ Q, to F Y + f 1ᵀ. */
  @Override
  public Matrix bySnapshot(Matrix rows) {
    return expand(rows, snapshots());
  }

  @Override
  public Matrix excerpt(Matrix rows) {
    return expand(rows, Math.min(EXCERPT * chunk(), snapshots()));
  }

  private Matrix expand(Matrix rows, int count) {
    Matrix filter = spread.times(spread.whiten(centred().times(rows.adjoint()))).adjoint();
    Matrix expanded = Blas.times(filter, samples, 0, count);
    Matrix offset = rows.times(constant).scaled(1.0 / snapshots()).minus(filter.times(mean));
    if (offset.energy() * snapshots() > RIDGE * rows.energy()) {
      Entries.addToColumns(expanded, offset);
    }
    return expanded;
  }

  private Matrix centred() {
    return root.minus(mean.times(constant.adjoint()));
  }

  /**
   * Whether a snapshot is all zeros, or has too large a leverage. That is Beta(ρN, ρ(J − N))
   * whatever the sources and the noise are, as long as they are Gaussian.
   */
  private boolean hasOutliers() {
    double rho = samples.isComplex() ? 1 : 0.5;
    Matrix whitening =
        InverseFactor.of(root.adjoint().gram(), RIDGE * root.energy())
            .whiten(Matrix.identity(root.rows(), false));
    double largest = 0;
    for (int first = 0; first < snapshots(); first += chunk()) {
      Matrix whitened =
          Blas.times(whitening, samples, first, Math.min(chunk(), snapshots() - first));

      double[] leverages = whitened.columnEnergies();
      for (int j = 0; j < leverages.length; j++) {
        if (leverages[j] == 0) {
          return true;
        }
        largest = leverages[j] > largest ? leverages[j] : largest;
      }
    }
    return !(largest < 1)
        || snapshots()
                * RegularizedBeta.complement(
                    largest, rho * root.rows(), rho * (snapshots() - root.rows()))
            < CHANCE;
  }

  private static boolean isClipped(Matrix frame) {
    Entries.Range range = Entries.range(frame);
    return Math.max(range.atLowest(), range.atHighest())
        > 2 + AT_THE_LIMIT * frame.rows() * frame.columns();
  }

  private int start(int stretch) {
    return (int) ((long) stretch * snapshots() / STRETCHES);
  }

  private int chunk() {
    return Blas.cachedColumns(samples);
  }
}
