package org.fbsbl.campaign.fs;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The small JSON files of a folder, with snake_case keys. A reader never sees half of one. */
public final class JsonFiles {
  public static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private JsonFiles() {}

  public static void write(FileSystem fileSystem, Path file, Object value) throws IOException {
    Renames.write(fileSystem, file, text(value));
  }

  public static String text(Object value) throws IOException {
    return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n";
  }

  /** Empty for a file that is blank, cut short or otherwise no JSON object. */
  public static Optional<JsonNode> readIfWhole(FileSystem fileSystem, Path file)
      throws IOException {
    try (InputStream in = fileSystem.open(file)) {
      return Optional.of(JSON.readTree(in)).filter(JsonNode::isObject);
    } catch (JacksonException | CharConversionException torn) {
      return Optional.empty();
    }
  }
}
