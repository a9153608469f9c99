package org.fbsbl.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.fs.Renames;
import org.fbsbl.config.Storage;
import org.fbsbl.experiment.Experiment;
import org.fbsbl.experiment.PaperExperiments;
import org.fbsbl.experiment.TrialTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "reproduce",
    description = "Reruns the paper's experiments, and writes a table and a chart for each.")
final class ReproduceCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private SparkOptions sparkOptions;

  @Parameters(
      paramLabel = "NAME",
      description =
          "Any of thresholds, length, snr, iterations, block-size, sparsity, array-size and"
              + " correlation. Default: all.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--to",
      required = true,
      paramLabel = "DIR",
      description = "Where NAME.csv and NAME.html go.")
  private String folder;

  @Option(
      names = "--full",
      description = "The paper's sizes and 100 runs for each point. Default: a quick, smaller run.")
  private boolean full;

  @Override
  public Integer call() throws IOException {
    List<Experiment> experiments = PaperExperiments.named(names, full);
    SparkSession spark = sparkOptions.start();
    Path target = Storage.resolve(Storage.workingFolder(), folder);
    FileSystem fileSystem = SparkOptions.storageOf(spark).fileSystem(target);
    for (Experiment experiment : experiments) {
      command.commandLine().getErr().println("running " + experiment.name());
      TrialTable results = TrialTable.of(spark, experiment);
      Path chart = new Path(target, experiment.name() + ".html");
      Renames.write(fileSystem, new Path(target, experiment.name() + ".csv"), results.csv());
      Renames.write(fileSystem, chart, results.page().html());
      command.commandLine().getOut().println(experiment.title() + ": " + Storage.show(chart));
    }
    return 0;
  }
}
