package org.fbsbl.campaign.lake;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;

/**
 * The files that a Spark stream has committed. Its log names them where they were written, so they
 * are known by their names, which are unique.
 */
public record SinkLog(Path folder, Set<String> committed) implements TableLog {
  static final String FOLDER = "_spark_metadata";

  private static final String COMPACT = ".compact";

  @Override
  public boolean holds(Path file) {
    return committed.contains(file.getName());
  }

  static SinkLog read(FileSystem fileSystem, Path folder) throws IOException {
    List<Path> newestFirst =
        Arrays.stream(fileSystem.listStatus(new Path(folder, FOLDER)))
            .map(FileStatus::getPath)
            .filter(batch -> batch.getName().matches("\\d{1,18}(\\.compact)?"))
            .sorted(Comparator.comparingLong(SinkLog::number).reversed())
            .toList();
    ObjectMapper json = new ObjectMapper();
    Set<String> committed = new HashSet<>();
    for (Path batch : newestFirst) {
      try (BufferedReader lines =
          new BufferedReader(
              new InputStreamReader(fileSystem.open(batch), StandardCharsets.UTF_8))) {
        for (String entry : lines.lines().skip(1).toList()) { // The first line is the version.
          committed.add(new Path(URI.create(json.readTree(entry).path("path").asText())).getName());
        }
      } catch (JacksonException | IllegalArgumentException e) {
        throw new IOException("the stream's log " + Storage.show(batch) + " is damaged", e);
      }
      if (batch.getName().endsWith(COMPACT)) {
        break; // It repeats all that came before.
      }
    }
    return new SinkLog(folder, committed);
  }

  private static long number(Path batch) {
    return Long.parseLong(batch.getName().replace(COMPACT, ""));
  }
}
