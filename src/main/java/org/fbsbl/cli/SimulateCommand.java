package org.fbsbl.cli;

import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.Simulation;
import org.fbsbl.config.Storage;
import org.fbsbl.job.Scenario;
import org.fbsbl.spark.DictionaryTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "simulate", description = "Makes a seeded frame table with its truth.")
final class SimulateCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private YamlArgument scenarioFile;
  @Mixin private SparkOptions sparkOptions;

  @Option(names = "--replace", description = "Replaces an earlier simulation in the output folder.")
  private boolean replace;

  @Override
  public Integer call() throws IOException {
    SparkSession spark = sparkOptions.start();
    Storage storage = SparkOptions.storageOf(spark);
    Scenario scenario =
        Scenario.read(scenarioFile.read(storage), DictionaryTable.dataFiles(spark, storage));
    long frames = Simulation.write(spark, storage, scenario, replace);
    command
        .commandLine()
        .getOut()
        .printf(Locale.ROOT, "%,d frames are in %s%n", frames, Storage.show(scenario.output()));
    return 0;
  }
}
