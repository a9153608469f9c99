package org.fbsbl.model.linear;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SeededRandom;

/**
 * The paper's main scene: Gaussian weights in a few blocks of a Gaussian dictionary.
 *
 * @param snrDb ‖ΦX‖² over the expected energy of the noise, in each frame
 */
public record GaussianScene(Matrix phi, int blockSize, Weights weights, double snrDb)
    implements Scene {
  /**
   * How the weights are drawn.
   *
   * @param spreadDb the active blocks' powers fall evenly over so many decibels
   */
  public record Weights(
      int activeBlocks,
      int snapshots,
      double spreadDb,
      double blockCorrelation,
      double snapshotCorrelation)
      implements Serializable {
    public static Weights independent(int activeBlocks) {
      return new Weights(activeBlocks, 1, 0, 0, 0);
    }
  }

  public GaussianScene {
    if (phi.columns() % blockSize != 0 || weights.activeBlocks() > phi.columns() / blockSize) {
      throw new IllegalArgumentException(
          phi.columns()
              + " columns do not hold "
              + weights.activeBlocks()
              + " active blocks, in whole blocks of "
              + blockSize);
    }
  }

  /** M = 2N, blocks of 10, and a fifth as many active weights as rows. */
  public static GaussianScene paper(int rows, double snrDb, long seed) {
    return new GaussianScene(
        dictionary(rows, 2 * rows, false, seed), 10, Weights.independent(rows / 50), snrDb);
  }

  /** Gaussian columns of unit norm. */
  public static Matrix dictionary(int rows, int columns, boolean complex, long seed) {
    SeededRandom random = new SeededRandom(seed, -1);
    Matrix phi = Matrix.zeros(rows, columns, complex);
    for (int j = 0; j < columns; j++) {
      Matrix column = random.gaussian(rows, 1, complex);
      phi.setBlock(0, j, column.scaled(1 / Math.sqrt(column.rowEnergy(0, rows))));
    }
    return phi;
  }

  @Override
  public Draw draw(SeededRandom random) {
    int[] support = random.choose(weights.activeBlocks(), phi.columns() / blockSize);
    Matrix x = Matrix.zeros(phi.columns(), weights.snapshots(), phi.isComplex());
    Matrix signal = Matrix.zeros(phi.rows(), weights.snapshots(), phi.isComplex());
    for (int i = 0; i < support.length; i++) {
      Matrix white = random.gaussian(weights.snapshots(), blockSize, phi.isComplex());
      double power =
          SeededRandom.fromDecibels(-weights.spreadDb() * i / Math.max(1, support.length - 1));
      Matrix block =
          SeededRandom.correlateRows(
                  SeededRandom.correlateRows(white, weights.blockCorrelation()).adjoint(),
                  weights.snapshotCorrelation())
              .scaled(Math.sqrt(power));
      x.setBlock(support[i] * blockSize, 0, block);
      signal.addProduct(1, phi.columnRange(support[i] * blockSize, blockSize), block);
    }
    // rowEnergy sums in a fixed order, which a vectorized sum does not.
    double power =
        support.length == 0
            ? 1
            : signal.rowEnergy(0, phi.rows()) / phi.rows() / weights.snapshots();
    double noiseVariance = power / SeededRandom.fromDecibels(snrDb);
    Arrays.sort(support);
    Frame.Truth truth = new Frame.Truth(FlatMatrix.of("true_x", x), support, null, null);
    return new Draw(
        Frame.of(random.addNoise(signal, noiseVariance), truth),
        signal,
        noiseVariance,
        new double[0],
        x);
  }

  @Override
  public Optional<Matrix> dictionary() {
    return Optional.of(phi);
  }
}
