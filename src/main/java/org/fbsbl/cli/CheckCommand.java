package org.fbsbl.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.Campaign;
import org.fbsbl.campaign.Plan;
import org.fbsbl.config.Storage;
import org.fbsbl.job.Job;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description =
        "Validates a job against its input, and says what a run would do. It writes nothing.")
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private YamlArgument jobFile;
  @Mixin private SparkOptions sparkOptions;

  @Option(names = "--replace", description = "As for run.")
  private boolean replace;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = command.commandLine().getOut();
    SparkSession spark = sparkOptions.start();
    Storage storage = SparkOptions.storageOf(spark);
    Job job = jobFile.readJob(spark, storage);
    Campaign campaign = new Campaign(spark, storage, job, replace);
    ConsoleListener console = new ConsoleListener(command.commandLine().getErr());

    Plan plan = campaign.plan();
    campaign.mistakes(plan).forEach(console::warn);

    out.printf(
        Locale.ROOT,
        "The job is valid. The input has %,d frames in %,d file(s).%n",
        campaign.frames(),
        campaign.files());
    campaign.choices().forEach(out::println);
    plan.notices().forEach(notice -> out.println("In a run, " + notice + "."));
    if (plan.pendingFrames() == 0) {
      out.println("Nothing is new: a run would solve no frames.");
    } else {
      out.printf(
          Locale.ROOT,
          "A run would solve %,d frames from %,d file(s) into %s, in %s on %d core(s).%n",
          plan.pendingFrames(),
          plan.pendingFiles(),
          Storage.show(job.output()),
          roughly(campaign.duration(plan)),
          spark.sparkContext().defaultParallelism());
    }
    return 0;
  }

  private static String roughly(Duration solving) {
    long seconds = solving.toSeconds() + 10; // to start Spark, and to warm up
    return "about "
        + (seconds < 120
            ? seconds + " seconds"
            : seconds < 7200 ? seconds / 60 + " minutes" : seconds / 3600 + " hours");
  }
}
