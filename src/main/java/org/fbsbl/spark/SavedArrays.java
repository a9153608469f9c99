package org.fbsbl.spark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.fbsbl.format.ArrayFile;
import org.fbsbl.format.Npy;
import org.fbsbl.linalg.Matrix;

/**
 * The dictionary and other arrays of a saved transformer, as .npy files and an index of their keys.
 */
final class SavedArrays {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String INDEX = "index.json";
  private static final int MOST_INDEX_BYTES = 64 << 20;

  private SavedArrays() {}

  static void write(Storage storage, Path folder, Map<String, List<Matrix>> arrays)
      throws IOException {
    FileSystem fileSystem = storage.fileSystem(folder);
    ObjectNode index = JSON.createObjectNode();
    int count = 0;
    for (Map.Entry<String, List<Matrix>> entry : arrays.entrySet()) {
      ArrayNode numbers = index.putArray(entry.getKey());
      for (Matrix matrix : entry.getValue()) {
        try (OutputStream out =
            new BufferedOutputStream(fileSystem.create(new Path(folder, count + ".npy")))) {
          Npy.write(out, matrix);
        }
        numbers.add(count++);
      }
    }
    try (OutputStream out = fileSystem.create(new Path(folder, INDEX))) {
      JSON.writeValue(out, index);
    }
  }

  static Map<String, List<Matrix>> read(Storage storage, Path folder) throws IOException {
    JsonNode index = JSON.readTree(storage.readBytes(new Path(folder, INDEX), MOST_INDEX_BYTES));
    Map<String, List<Matrix>> arrays = new TreeMap<>();
    for (Iterator<String> keys = index.fieldNames(); keys.hasNext(); ) {
      String key = keys.next();
      List<Matrix> stack = new ArrayList<>();
      for (JsonNode number : index.get(key)) {
        stack.add(
            storage.withLocal(
                new Path(folder, number.asInt() + ".npy"),
                local -> {
                  try (ArrayFile file = ArrayFile.open(local)) {
                    return file.only(List.of(), name -> name).readAll().matrix(-1, 0, 0, 1);
                  }
                }));
      }
      arrays.put(key, stack);
    }
    return arrays;
  }
}
