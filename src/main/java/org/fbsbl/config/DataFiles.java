package org.fbsbl.config;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.fbsbl.format.ArrayFile;
import org.fbsbl.format.FormatException;
import org.fbsbl.format.StoredArray;
import org.fbsbl.format.Tensor;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** Reads the dictionaries, frequencies, gains and correlations that a job file names. */
public final class DataFiles {
  /** Among the {@link #arrays}, a dictionary that was given as a matrix. */
  public static final String SUPPLIED = "dictionary";

  private final Storage storage;
  private final Function<Path, Map<String, Matrix>> tableReader;
  private final Map<String, String> digests = new TreeMap<>();
  private final Map<String, List<Matrix>> arrays = new TreeMap<>();

  private interface Reading {
    List<Matrix> of(StoredArray array) throws IOException;
  }

  /** {@code tableReader} reads a Parquet table of dictionaries, by their ids. */
  public DataFiles(Storage storage, Function<Path, Map<String, Matrix>> tableReader) {
    this.storage = storage;
    this.tableReader = tableReader;
  }

  /** Takes these in place of the files that their keys name. */
  public DataFiles withArrays(Map<String, List<Matrix>> known) {
    arrays.putAll(known);
    return this;
  }

  /** All that was read or supplied, by key. The entries of a table are under key[id]. */
  public Map<String, List<Matrix>> arrays() {
    return arrays;
  }

  public Storage storage() {
    return storage;
  }

  public Optional<Matrix> suppliedDictionary() {
    return Optional.ofNullable(arrays.get(SUPPLIED)).map(stack -> stack.get(0));
  }

  /** For each key that was read, a hash of its numbers. */
  public Map<String, String> digests() {
    return digests;
  }

  public boolean isTable(Value file) {
    if (arrays.containsKey(file.key()) || !knownTable(file).isEmpty()) {
      return !arrays.containsKey(file.key());
    }
    try {
      Path path = file.path();
      return path.getName().toLowerCase(Locale.ROOT).endsWith(".parquet")
          || storage.fileSystem(path).getFileStatus(path).isDirectory();
    } catch (IOException e) {
      return false; // Reading it as an array will say what is wrong.
    }
  }

  public Map<String, Matrix> table(Value file) {
    Map<String, Matrix> table =
        knownTable(file).isEmpty() ? tableReader.apply(file.path()) : knownTable(file);
    table.forEach((id, matrix) -> arrays.put(file.key() + "[" + id + "]", List.of(matrix)));
    table.forEach((id, matrix) -> digests.put(file.key() + "[" + id + "]", digest(matrix)));
    return table;
  }

  public Matrix matrix(Value file) {
    return read(file, array -> toMatrices(array, 2)).get(0);
  }

  /** One column, from an array with a single row or column. */
  public Matrix vector(Value file) {
    return read(file, array -> toMatrices(array, 1)).get(0);
  }

  /**
   * The matrices along the first of three axes. A matrix is a stack of one, and a vector is one
   * column.
   */
  public List<Matrix> stack(Value file) {
    return read(file, array -> toMatrices(array, 3));
  }

  /** As {@link #stack}, with columns that have headings in the order x, y, z. */
  public List<Matrix> positions(Value file) {
    return read(
        file,
        array ->
            array.headings().isEmpty()
                ? toMatrices(array, 3)
                : List.of(AxisHeadings.ordered(toMatrices(array, 2).get(0), array.headings())));
  }

  public double[] realVector(Value file) {
    Matrix vector = vector(file);
    if (Arrays.stream(vector.rowMajorIm()).anyMatch(part -> part != 0)) {
      throw file.error("expected real numbers in " + file.text() + ", but they are complex");
    }
    return vector.rowMajorRe();
  }

  private Map<String, Matrix> knownTable(Value file) {
    return arrays.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith(file.key() + "["))
        .collect(
            Collectors.toMap(
                entry ->
                    entry.getKey().substring(file.key().length() + 1, entry.getKey().length() - 1),
                entry -> entry.getValue().get(0)));
  }

  private List<Matrix> read(Value file, Reading reading) {
    return arrays.computeIfAbsent(file.key(), key -> load(file, reading));
  }

  private List<Matrix> load(Value file, Reading reading) {
    // In FILE#NAME, NAME picks one of the file's arrays.
    int mark = file.text().lastIndexOf('#');
    boolean named = mark > 0 && ArrayFile.isKnown(file.text().substring(0, mark));
    Path path = named ? Storage.resolve(file.base(), file.text().substring(0, mark)) : file.path();
    String variable = named ? file.text().substring(mark + 1) : null;
    List<Matrix> stack;
    try {
      stack = storage.withLocal(path, local -> read(local, variable, reading));
    } catch (IOException | IllegalArgumentException e) {
      throw new UsageException(file.key() + ": " + Storage.unreadable(path, e).getMessage(), e);
    }
    Matrix matrix = stack.size() == 1 ? stack.get(0) : Matrix.beside(stack.get(0).rows(), stack);
    if (!(matrix.norm() > 0 && Double.isFinite(matrix.norm()))) {
      throw file.error(file.text() + " is empty or all zeros, or holds NaN or infinity");
    }
    digests.put(file.key(), digest(matrix));
    return stack;
  }

  private static List<Matrix> read(
      java.nio.file.Path local, @Nullable String variable, Reading reading) throws IOException {
    try (ArrayFile file = ArrayFile.open(local)) {
      return reading.of(
          variable == null
              ? file.only(
                  List.of(), largest -> "Name one, as in " + local.getFileName() + "#" + largest)
              : file.named(variable));
    }
  }

  private static List<Matrix> toMatrices(StoredArray array, int axes) throws IOException {
    int[] shape = array.shape();
    boolean fits =
        switch (axes) {
          case 1 -> Arrays.stream(shape).filter(size -> size > 1).count() <= 1;
          case 2 -> shape.length == 2;
          default -> shape.length <= 3;
        };
    if (!fits) {
      throw new FormatException(
          "expected a "
              + List.of("vector", "matrix", "matrix, or a stack of them").get(axes - 1)
              + ", but found "
              + array.describe());
    }
    Limits.requireDictionary(shape[0], array.size() / shape[0], array.isComplex());
    Tensor tensor = array.readAll();
    if (axes == 1 || shape.length == 1) {
      return List.of(Matrix.ofRowMajor(tensor.re().length, tensor.re(), tensor.im()));
    }
    return shape.length == 2
        ? List.of(tensor.matrix(-1, 0, 0, 1))
        : IntStream.range(0, shape[0]).mapToObj(i -> tensor.matrix(0, i, 1, 2)).toList();
  }

  private static String digest(Matrix matrix) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      ByteBuffer column = ByteBuffer.allocate(16 * matrix.rows());
      for (int j = 0; j < matrix.columns(); j++) {
        column.clear();
        for (int i = 0; i < matrix.rows(); i++) {
          column.putDouble(matrix.re(i, j)).putDouble(matrix.im(i, j));
        }
        sha.update(column.flip());
      }
      return matrix.rows()
          + "x"
          + matrix.columns()
          + " sha256:"
          + HexFormat.of().formatHex(sha.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
