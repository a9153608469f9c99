package org.fbsbl.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/**
 * A job file, checked.
 *
 * @param maxRejected the share of frames that may be rejected before the exit status says so
 * @param settings every setting, with the defaults filled in
 * @param digests for each key that names a file, a hash of the numbers in it
 */
public record Job(
    Path input,
    Path output,
    Recipe recipe,
    List<String> groupBy,
    double maxRejected,
    ObjectNode settings,
    Map<String, String> digests) {

  public static Job read(Section file, DataFiles files) {
    allowKeys(file);
    Path input = file.required("input", Value::path);
    if (!file.has("output")) {
      throw new UsageException(
          "output is missing; add it to the job file, or pass --set output=DIR");
    }
    Path output = file.required("output", Value::path);
    List<String> groupBy =
        file.section("summary")
            .allowing("group_by")
            .get(
                "group_by",
                names -> names.items().stream().map(Value::text).distinct().toList(),
                List.of());
    double maxRejected = file.get("max_rejected", Job::share, 0.05);
    Recipe recipe = Recipe.read(file, files);
    return new Job(input, output, recipe, groupBy, maxRejected, file.resolved(), files.digests());
  }

  static void allowKeys(Section file) {
    file.allowing("input", "output", "model", "solver", "summary", "max_rejected");
  }

  private static double share(Value value) {
    if (value.number() < 0 || value.number() > 1) {
      throw value.expected("a share of the frames, from 0 to 1");
    }
    return value.number();
  }
}
