package org.fbsbl.cli;

import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.store.Tables;
import org.fbsbl.config.Storage;
import org.fbsbl.exchange.Export;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "export", description = "Writes the estimates or the tracks as .npz, .mat or .csv.")
final class ExportCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private SparkOptions sparkOptions;

  @Parameters(paramLabel = "OUTPUT", description = "A run's output folder.")
  private String output;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "FILE",
      description = "Its extension picks the format.")
  private String file;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "estimates, the default, or tracks.")
  private String table = Tables.ESTIMATES;

  @Override
  public Integer call() throws IOException {
    SparkSession spark = sparkOptions.start();
    Path target = Storage.resolve(Storage.workingFolder(), file);
    long frames =
        Export.write(
            spark,
            SparkOptions.storageOf(spark),
            Storage.resolve(Storage.workingFolder(), output),
            table,
            target);
    command
        .commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "%,d %s are in %s%n",
            frames,
            table.equals(Tables.TRACKS) ? "rows of tracks" : table,
            Storage.show(target));
    return 0;
  }
}
