package org.fbsbl.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.Campaign;
import org.fbsbl.campaign.store.OutputFolder;
import org.fbsbl.campaign.store.RunRecord;
import org.fbsbl.campaign.store.Tables;
import org.fbsbl.config.Storage;
import org.fbsbl.job.Job;
import org.fbsbl.report.Report;
import org.fbsbl.report.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "run", description = "Solves a campaign, or what is new in it.")
final class RunCommand implements Callable<Integer> {
  private static final int SHOWN_GROUPS = 40;

  @Spec private CommandSpec command;
  @Mixin private YamlArgument jobFile;
  @Mixin private SparkOptions sparkOptions;

  @Option(
      names = "--replace",
      description = "Solves every frame again. The old results stay until the new ones are whole.")
  private boolean replace;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = command.commandLine().getOut();
    PrintWriter err = command.commandLine().getErr();
    SparkSession spark = sparkOptions.start();
    Storage storage = SparkOptions.storageOf(spark);
    Job job = jobFile.readJob(spark, storage);
    Campaign campaign = new Campaign(spark, storage, job, replace);
    Campaign.Result result =
        campaign.run(new ConsoleListener(err), finished -> new Report(finished).page().html());
    RunRecord record = result.record();
    String output = Storage.show(job.output());
    if (!result.news()) {
      out.printf(
          Locale.ROOT,
          "Nothing new: all %,d frames are done, and %s is up to date.%n",
          record.frames(),
          output);
      return 0;
    }

    campaign.choices().forEach(out::println);
    List<Row> summary =
        new OutputFolder(storage.fileSystem(job.output()), job.output())
            .table(spark, Tables.SUMMARY)
            .takeAsList(SHOWN_GROUPS + 1);
    out.print(TextTable.of(summary.stream().limit(SHOWN_GROUPS).toList()).aligned());
    out.println(summary.size() > SHOWN_GROUPS ? "(the summary has more rows)" : "");
    out.printf(
        Locale.ROOT,
        "%,d frames, %,d rejected, %,d solved in this run.%n",
        record.frames(),
        record.rejected(),
        record.solvedThisRun());
    out.printf("Results are in %s; open report.html there to see them.%n", output);
    if (record.rejected() > job.maxRejected() * record.frames()) {
      err.printf(
          Locale.ROOT,
          "error: %,d of %,d frames were rejected, more than max_rejected (%s) allows. The reasons"
              + " are in %s/rejects%n",
          record.rejected(),
          record.frames(),
          job.maxRejected(),
          output);
      return Main.TOO_MANY_REJECTS;
    }
    return 0;
  }
}
