package org.fbsbl.campaign.recording;

import static org.fbsbl.solver.core.Condensed.STRETCHES;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import org.fbsbl.format.FormatException;
import org.fbsbl.linalg.Blas;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.solver.Observation;
import org.jspecify.annotations.Nullable;

/**
 * Reads a frame that is too long to hold, piece by piece, into a few columns with its covariance.
 * With one band, the first are the means of its stretches, in which an offset shows.
 *
 * @param length of the frame, in samples
 * @param stft null for one band
 */
record Averager(int sensors, int length, @Nullable Stft stft) {

  private static final int PIECE_VALUES = 1 << 17;

  /** The snapshots that some samples of the frame give. */
  interface Pieces {
    FlatMatrix read(int first, int count) throws IOException;
  }

  int snapshots() {
    return stft == null ? length : stft.transforms(length);
  }

  FlatMatrix standIn(Pieces pieces) throws IOException {
    int bands = stft == null ? 1 : stft.bins().length;
    int hop = stft == null ? 1 : stft.size() / 2;
    int piece = Math.max(1, PIECE_VALUES / sensors / hop);
    Matrix scatter = Matrix.zeros(bands * sensors, sensors, true);
    Matrix means = Matrix.zeros(bands * sensors, stft == null ? STRETCHES : 0, true);
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
      int start = (int) ((long) stretch * snapshots() / STRETCHES);
      int end = (int) ((stretch + 1L) * snapshots() / STRETCHES);
      for (int first = start; first < end; first += piece) {
        int count = Math.min(piece, end - first);
        FlatMatrix flat =
            pieces.read(first * hop, stft == null ? count : (count - 1) * hop + stft.size());
        Matrix y = Matrix.ofRowMajor(bands * sensors, flat.re(), flat.im());
        for (int row = 0; row < y.rows(); row += sensors) {
          scatter.setBlock(
              row,
              0,
              scatter
                  .rowRange(row, sensors)
                  .minus(Blas.scatter(y.rowRange(row, sensors), 0, count).scaled(-1)));
        }
        if (stft == null) {
          means.setBlock(
              0,
              stretch,
              means
                  .columnRange(stretch, 1)
                  .minus(Entries.columnSum(y, 0, count).scaled(-1 / Math.sqrt(end - start))));
        }
      }
    }
    if (!Double.isFinite(scatter.norm())) {
      throw new FormatException("its samples hold NaN or infinity, expected finite numbers");
    }
    if (stft == null) {
      scatter =
          scatter
              .minus(means.times(means.adjoint()))
              .minus(Matrix.identity(sensors, false).scaled(-1e-12 * scatter.norm()));
    }
    Matrix rest =
        Observation.ofCovariance(scatter, OptionalInt.empty())
            .data()
            .scaled(1 / Math.sqrt(sensors));
    Matrix root = Matrix.beside(rest.rows(), List.of(means, rest));
    return FlatMatrix.of("y", root.scaled(Math.sqrt((double) root.columns() / snapshots())));
  }
}
