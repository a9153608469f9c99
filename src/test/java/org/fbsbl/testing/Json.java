package org.fbsbl.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;

/** Reads JSON fixtures. */
public final class Json {
  private Json() {}

  public static JsonNode read(Path file) {
    try {
      return new ObjectMapper().readTree(file.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static double[] doubles(JsonNode list) {
    return IntStream.range(0, list.size()).mapToDouble(i -> list.get(i).asDouble()).toArray();
  }

  public static int[] integers(JsonNode list) {
    return IntStream.range(0, list.size()).map(i -> list.get(i).asInt()).toArray();
  }

  public static Matrix matrix(JsonNode parent, String name, int rows) {
    double[] im = parent.has(name + "_im") ? doubles(parent.get(name + "_im")) : null;
    return Matrix.ofRowMajor(rows, doubles(parent.get(name + "_re")), im);
  }
}
