package org.fbsbl.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.fbsbl.exchange.Import;
import org.fbsbl.job.ArrayLayout;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "import",
    description = "Makes a frame table from .npy, .npz, .mat, .h5 or .csv files, or adds to one.")
final class ImportCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Files, folders of them, or globs.")
  private List<String> files;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "DIR",
      description = "The frame table's folder.")
  private String folder;

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "The array of the frames, such as Y, s.field or group/Y.")
  private @Nullable String variable;

  @Option(
      names = "--axes",
      split = ",",
      paramLabel = "AXIS",
      description =
          "The array's axes in their order, such as frame,row,column. Rows are sensors or"
              + " subcarriers; columns are snapshots or antennas.")
  private List<String> axes = new ArrayList<>();

  @Option(
      names = "--column",
      paramLabel = "NAME=VARIABLE",
      description = "A further column, such as true_doa_deg=doa.")
  private Map<String, String> columns = new LinkedHashMap<>();

  @Override
  public Integer call() throws IOException {
    Path table = Storage.resolve(Storage.workingFolder(), folder);
    List<Path> sources =
        files.stream().map(file -> Storage.resolve(Storage.workingFolder(), file)).toList();
    Import.Result result =
        new Import(new ArrayLayout(variable, axes, columns, /* inJob= */ false))
            .run(Storage.withoutChecksums(new Configuration()), sources, table);
    command
        .commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "Imported %,d frame(s) of %s (rows × columns) into %s, which now has %,d.%n",
            result.frames(),
            result.shape(),
            Storage.show(table),
            result.framesBefore() + result.frames());
    for (String column : result.rounded()) {
      command
          .commandLine()
          .getErr()
          .printf(
              "warning: the table has doubles in %s, which round its 64-bit integers. To keep them"
                  + " exact, import into a new folder.%n",
              column);
    }
    return 0;
  }
}
