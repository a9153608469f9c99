package org.fbsbl.campaign;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.fbsbl.campaign.input.InputFile;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.Job;

/** Keeps a run from reading its own results, or writing over its input. */
final class Overlap {
  private Overlap() {}

  static void refuse(Storage storage, Job job, List<InputFile> files) throws IOException {
    String output = canonical(storage, job.output());
    String input = canonical(storage, job.input());
    boolean overlaps =
        output.startsWith(input) || input.startsWith(output) || globReaches(input, output);
    for (InputFile file : files) {
      overlaps |= canonical(storage, file.path()).startsWith(output);
    }
    if (overlaps) {
      throw new UsageException(
          "the output "
              + Storage.show(job.output())
              + " overlaps the input "
              + Storage.show(job.input())
              + "; choose a folder outside it");
    }
  }

  /** Whether the input, as a glob, matches the output or a folder above it. */
  private static boolean globReaches(String input, String output) {
    String[] patterns = input.split("/", 0);
    String[] names = output.split("/", 0);
    return patterns.length <= names.length
        && IntStream.range(0, patterns.length).allMatch(i -> matches(patterns[i], names[i]));
  }

  private static boolean matches(String pattern, String name) {
    try {
      return pattern.equals(name) || new org.apache.hadoop.fs.GlobPattern(pattern).matches(name);
    } catch (RuntimeException notAGlob) {
      return false;
    }
  }

  /** With links resolved, and a closing slash so that prefixes are whole folders. */
  private static String canonical(Storage storage, Path path) throws IOException {
    String resolved =
        Storage.isLocal(path)
            ? Storage.local(path).toFile().getCanonicalPath()
            : storage.fileSystem(path).makeQualified(path).toString();
    return resolved.endsWith("/") ? resolved : resolved + "/";
  }
}
