package org.fbsbl.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Large products through an optimized native BLAS, by way of netlib, or else through the project's
 * own kernels. Only whole arrays are passed, as netlib 3.0.3 rejects some valid sub-matrices.
 */
public final class Blas {
  /** Held so that the level sticks: netlib warns of each back end that it does not find. */
  private static final Logger NETLIB_LOG = Logger.getLogger("dev.ludovic.netlib.blas");

  private static final List<String> OPTIMIZED = List.of("openblas", "mkl", "blis", "armpl");
  private static final @Nullable Backend NATIVE = choose();

  private record Backend(BLAS blas, String name) {}

  private Blas() {}

  /** The implementation in use, such as "native (openblas)" or "Java (vector API)". */
  public static String name() {
    return NATIVE != null
        ? NATIVE.name()
        : Kernels.VECTORIZED ? "Java (vector API)" : "Java (plain)";
  }

  /** Aᴴ B. */
  public static Matrix adjointTimes(Matrix a, Matrix b) {
    if (NATIVE == null || a.rows != b.rows) {
      return a.adjointTimes(b);
    }
    Matrix c = Matrix.zeros(a.columns, b.columns, a.complex || b.complex);
    addTransposedProduct(1, a.re, b.re, c.re, a, c);
    addTransposedProduct(1, a.im, b.im, c.re, a, c);
    addTransposedProduct(1, a.re, b.im, c.im, a, c);
    addTransposedProduct(-1, a.im, b.re, c.im, a, c);
    return c;
  }

  /** Aᴴ A. */
  public static Matrix gram(Matrix a) {
    if (!paysFor(a.rows, a.columns)) {
      return a.gram();
    }
    Matrix c = Matrix.zeros(a.columns, a.columns, a.complex);
    blas().dsyrk("U", "T", a.columns, a.rows, 1, a.re, a.stride, 0, c.re, c.stride);
    if (a.complex) {
      blas().dsyrk("U", "T", a.columns, a.rows, 1, a.im, a.stride, 1, c.re, c.stride);
      addTransposedProduct(1, a.re, a.im, c.im, a, c);
    }
    for (int j = 0; j < c.columns; j++) {
      for (int i = 0; i <= j; i++) {
        double im = c.im(i, j) - c.im(j, i);
        c.set(i, j, c.re(i, j), im);
        c.set(j, i, c.re(i, j), -im);
      }
    }
    return c;
  }

  /** A Aᴴ over some columns, in pieces that stay in the cache. */
  public static Matrix scatter(Matrix a, int first, int count) {
    Matrix scatter = Matrix.zeros(a.rows, a.rows, a.complex);
    for (int done = 0; done < count; done += cachedColumns(a)) {
      Window columns = Window.ofColumns(a, first + done, Math.min(cachedColumns(a), count - done));
      Products.addTimesAdjoint(1, columns, columns, Window.of(scatter));
    }
    return scatter;
  }

  /** So many columns stay in the cache. */
  public static int cachedColumns(Matrix a) {
    return Math.max(64, 8192 / a.rows);
  }

  /** A times some columns of B. */
  public static Matrix times(Matrix a, Matrix b, int first, int count) {
    Matrix product = Matrix.zeros(a.rows, count, a.complex || b.complex);
    Products.add(1, Window.of(a), Window.ofColumns(b, first, count), Window.of(product));
    return product;
  }

  /** Whether BLAS's symmetric and triangular products beat the kernels. */
  static boolean paysFor(int rows, int columns) {
    return rows >= 48 && columns >= 48 && NATIVE != null;
  }

  /** Uᴴ B for an upper triangular U. */
  static Matrix upperAdjointTimes(Matrix upper, Matrix b) {
    Matrix c = Matrix.ofColumns(b, 0, b.columns, upper.complex || b.complex);
    Matrix crossed = upper.complex ? c.copy() : c;
    multiplyByTransposed(upper.re, c);
    if (upper.complex) {
      multiplyByTransposed(upper.im, crossed);
      for (int i = 0; i < c.re.length; i++) {
        c.re[i] += crossed.im[i];
        c.im[i] -= crossed.re[i];
      }
    }
    return c;
  }

  private static void multiplyByTransposed(double[] upper, Matrix b) {
    for (double[] part : b.complex ? List.of(b.re, b.im) : List.of(b.re)) {
      blas().dtrmm("L", "U", "T", "N", b.rows, b.columns, 1, upper, b.stride, part, b.stride);
    }
  }

  private static void addTransposedProduct(
      double alpha, double[] left, double[] right, double[] sum, Matrix a, Matrix c) {
    if (left.length > 0 && right.length > 0) {
      blas()
          .dgemm(
              "T", "N", c.rows, c.columns, a.stride, alpha, left, a.stride, right, a.stride, 1, sum,
              c.stride);
    }
  }

  private static @Nullable Backend choose() {
    NETLIB_LOG.setLevel(Level.SEVERE);
    boolean allowed = Boolean.parseBoolean(System.getProperty("fbsbl.nativeBlas", "true"));
    return allowed ? optimizedNative().orElse(null) : null;
  }

  private static BLAS blas() {
    return Objects.requireNonNull(NATIVE).blas();
  }

  /** A system's libblas may be the reference build, which is slower than Java: see what loaded. */
  private static Optional<Backend> optimizedNative() {
    try {
      BLAS blas = NativeBLAS.getInstance();
      String mapped = Files.readString(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1);
      return OPTIMIZED.stream()
          .filter(library -> mapped.contains("/lib" + library) || mapped.contains("/" + library))
          .findFirst()
          .map(library -> new Backend(blas, "native (" + library + ")"));
    } catch (IOException | RuntimeException | LinkageError noNativeLibrary) {
      return Optional.empty();
    }
  }
}
