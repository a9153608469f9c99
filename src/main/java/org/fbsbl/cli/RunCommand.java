package org.fbsbl.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.Campaign;
import org.fbsbl.campaign.RunRecord;
import org.fbsbl.campaign.Tables;
import org.fbsbl.job.Job;
import org.fbsbl.job.Storage;
import org.fbsbl.report.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "run", description = "Solves a campaign.")
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private SettingsFile jobFile;
  @Mixin private SparkOptions sparkOptions;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = command.commandLine().getOut();
    PrintWriter err = command.commandLine().getErr();
    SparkSession spark = sparkOptions.start();
    Storage storage = new Storage(spark.sparkContext().hadoopConfiguration());
    Job job = jobFile.readJob(spark, storage);
    RunRecord record = new Campaign(spark, storage, job).run(new ConsoleObserver(err));

    out.print(
        Table.of(Tables.read(spark, new Path(job.output(), Tables.SUMMARY)).takeAsList(40))
            .aligned());
    out.printf(
        Locale.ROOT,
        "%n%,d frames, %,d rejected, %,d solved in this run.%nResults are in %s%n",
        record.frames(),
        record.rejected(),
        record.solvedThisRun(),
        Storage.show(job.output()));
    if (record.rejected() > job.maxRejected() * record.frames()) {
      err.printf(
          Locale.ROOT,
          "error: %,d of %,d frames were rejected, more than max_rejected (%s) allows. The reasons"
              + " are in %s%n",
          record.rejected(),
          record.frames(),
          job.maxRejected(),
          Storage.show(new Path(job.output(), Tables.REJECTS)));
      return Main.TOO_MANY_REJECTS;
    }
    return 0;
  }
}
