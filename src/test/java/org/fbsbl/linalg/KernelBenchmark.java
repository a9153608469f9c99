package org.fbsbl.linalg;

import dev.ludovic.netlib.lapack.LAPACK;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.fbsbl.testing.Matrices;
import org.netlib.util.intW;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The project's kernels against netlib, at the solver's sizes. docs/performance.md has the command.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 6, time = 1)
@Fork(
    value = 1,
    jvmArgsAppend = {
      "--add-modules=jdk.incubator.vector",
      "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"
    })
public class KernelBenchmark {
  private final Random random = new Random(1);
  private final Matrix overlap = Matrices.gaussian(random, 40, 10, false);
  private final Matrix block = overlap.adjointTimes(overlap);
  private final Matrix gram = Matrices.gaussian(random, 200, 40, false).gram();
  private final Matrix steering = Matrices.gaussian(random, 100, 3, true);
  private final Matrix snapshots = Matrices.gaussian(random, 100, 10, true);
  private final Matrix delays = Matrices.gaussian(random, 256, 512, true);
  private final Matrix antennas = Matrices.gaussian(random, 256, 4, true);
  private final Matrix delay = delays.columnRange(0, 1);
  private final Fft fft = new Fft(512);
  private final Signal signal = new Signal(512);
  private final double[] interleaved = new double[1024];
  private final Periodogram periodogram =
      new Periodogram(delays.columnRange(0, 1), IntStream.range(0, 256).toArray(), 512);

  @Benchmark
  public Matrix realProductOwn() {
    return overlap.adjointTimes(overlap);
  }

  @Benchmark
  public Matrix realProductNetlib() {
    return Blas.adjointTimes(overlap, overlap);
  }

  @Benchmark
  public Matrix complexProductOwn() {
    return steering.adjointTimes(snapshots);
  }

  @Benchmark
  public Matrix complexProductNetlib() {
    return Blas.adjointTimes(steering, snapshots);
  }

  @Benchmark
  public Eigen eigenOwn() {
    return Eigen.of(block, block.columnRange(0, 1));
  }

  @Benchmark
  public double[] eigenNetlib() {
    double[] values = new double[10];
    LAPACK
        .getInstance()
        .dsyev(
            "V", "U", 10, block.re.clone(), block.stride, values, new double[64], 64, new intW(0));
    return values;
  }

  @Benchmark
  public InverseFactor factorOwn() {
    return InverseFactor.of(gram, 1);
  }

  @Benchmark
  public double[] factorNetlib() {
    double[] factor = gram.re.clone();
    LAPACK.getInstance().dpotrf("U", 40, factor, gram.stride, new intW(0));
    LAPACK.getInstance().dtrtri("U", "N", 40, factor, gram.stride, new intW(0));
    return factor;
  }

  @Benchmark
  public double[] fftOwn() {
    return fft.forward(signal.load(delay, 0)).re;
  }

  @Benchmark
  public double[] fftLibrary() {
    System.arraycopy(delays.re, 0, interleaved, 0, interleaved.length / 2);
    Arrays.fill(interleaved, interleaved.length / 2, interleaved.length, 0);
    fft.forward(interleaved);
    return interleaved;
  }

  @Benchmark
  public double[] scanByFft() {
    return periodogram.energies(antennas);
  }

  @Benchmark
  public double[] scanNetlib() {
    return Blas.adjointTimes(delays, antennas).rowEnergies();
  }
}
