package org.fbsbl.model.trouble;

import java.io.Serializable;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Scene.Draw;
import org.fbsbl.model.SeededRandom;

/** One thing that goes wrong with a simulated frame's signal, its noise or their sum. */
sealed interface Trouble extends Serializable {
  /** Returns what becomes of {@code part}, which stays as it is. Real parts stay real. */
  Matrix strike(Matrix part, Draw sound, SeededRandom random);

  record ScaledRows(double[] factors) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      return part.withRowsScaled(factors);
    }
  }

  record ScaledColumns(double[] factors) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      return part.adjoint().withRowsScaled(factors).adjoint();
    }
  }

  record FixedGains(Matrix gains) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      return Gains.applied(gains, part);
    }
  }

  /** Gaussian errors of these standard deviations, anew in each frame. */
  record RandomGains(double gainDb, double phaseDeg) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      return Gains.applied(draw(part.rows(), part.isComplex(), random), part);
    }

    /** Drawn row by row, so that a larger array begins with the gains of a smaller one. */
    Matrix draw(int rows, boolean complex, SeededRandom random) {
      Matrix errors = random.gaussian(2, rows, false);
      Matrix gains = Matrix.zeros(rows, 1, complex);
      for (int i = 0; i < rows; i++) {
        double modulus = Math.sqrt(SeededRandom.fromDecibels(gainDb * errors.re(0, i)));
        double phase = Math.toRadians(phaseDeg * errors.re(1, i));
        gains.set(i, 0, modulus * StrictMath.cos(phase), modulus * StrictMath.sin(phase));
      }
      return gains;
    }
  }

  /** Makes white noise an AR(1) process from row to row. */
  record CorrelatedRows(double coefficient) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      return SeededRandom.correlateRows(part.adjoint(), coefficient).adjoint();
    }
  }

  /** A Gaussian field whose covariance is {@code root rootᴴ} times the noise variance. */
  record Field(Matrix root) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      Matrix white = random.gaussian(root.columns(), part.columns(), part.isComplex());
      return sum(part, root.times(white).scaled(Math.sqrt(sound.noiseVariance())));
    }
  }

  /** The same column added to each column, at so many decibels over the signal. */
  record Offset(Matrix column, double levelDb) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      Matrix offset = overSignal(column, levelDb, sound);
      Matrix struck = part.copy();
      for (int j = 0; j < part.columns(); j++) {
        for (int i = 0; i < part.rows(); i++) {
          struck.add(i, j, offset.re(i, 0), offset.im(i, 0));
        }
      }
      return struck;
    }
  }

  /** A tone along one row, of a random frequency and phase. */
  record Jammer(int row, double levelDb) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      double start = random.uniform(-Math.PI, Math.PI);
      double step = random.uniform(-Math.PI, Math.PI);
      Matrix tone = Matrix.zeros(1, part.columns(), part.isComplex());
      for (int j = 0; j < part.columns(); j++) {
        tone.set(0, j, StrictMath.cos(start + j * step), StrictMath.sin(start + j * step));
      }
      Matrix struck = part.copy();
      struck.setBlock(row, 0, sum(part.rowRange(row, 1), overSignal(tone, levelDb, sound)));
      return struck;
    }
  }

  /** Spikes of one height and a random phase, on so many random samples. */
  record Glitches(int count, double levelDb) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      Matrix struck = part.copy();
      for (int sample : random.choose(count, part.rows() * part.columns())) {
        Matrix spike = overSignal(random.gaussian(1, 1, part.isComplex()), levelDb, sound);
        struck.add(sample % part.rows(), sample / part.rows(), spike.re(0, 0), spike.im(0, 0));
      }
      return struck;
    }
  }

  /** Limits the real and imaginary parts to so many times the RMS of one of them. */
  record Clipping(double times) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      double limit = times * Math.sqrt(meanPower(part) / (part.isComplex() ? 2 : 1));
      Matrix struck = part.copy();
      for (int j = 0; j < part.columns(); j++) {
        for (int i = 0; i < part.rows(); i++) {
          struck.set(i, j, within(limit, part.re(i, j)), within(limit, part.im(i, j)));
        }
      }
      return struck;
    }

    private static double within(double limit, double value) {
      return Math.max(-limit, Math.min(limit, value));
    }
  }

  /** Each sample is NaN with this probability. */
  record Gaps(double share) implements Trouble {
    @Override
    public Matrix strike(Matrix part, Draw sound, SeededRandom random) {
      Matrix struck = part.copy();
      for (int j = 0; j < part.columns(); j++) {
        for (int i = 0; i < part.rows(); i++) {
          if (random.uniform(0, 1) < share) {
            struck.set(i, j, Double.NaN, Double.NaN);
          }
        }
      }
      return struck;
    }
  }

  static Matrix sum(Matrix one, Matrix other) {
    return one.minus(other.scaled(-1));
  }

  /** The shape with a mean power so far over the signal's, or the noise's if there is no signal. */
  private static Matrix overSignal(Matrix shape, double levelDb, Draw sound) {
    double signal = meanPower(sound.signal());
    double power =
        (signal > 0 ? signal : sound.noiseVariance()) * SeededRandom.fromDecibels(levelDb);
    return shape.scaled(Math.sqrt(power / meanPower(shape)));
  }

  private static double meanPower(Matrix samples) {
    return samples.rowEnergy(0, samples.rows()) / samples.rows() / samples.columns();
  }
}
