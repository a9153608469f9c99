package org.fbsbl.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.Calibration;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.fbsbl.job.InputForm;
import org.fbsbl.job.Job;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Gains;
import org.fbsbl.model.Calibrator;
import org.fbsbl.spark.DictionaryTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "calibrate",
    description = "Estimates each sensor's gain and phase from the input of a doa job.")
final class CalibrateCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private YamlArgument jobFile;
  @Mixin private SparkOptions sparkOptions;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "FILE.npy",
      description = "Where the gains go, for model.calibration.")
  private String target;

  @Override
  public Integer call() throws IOException {
    if (!target.toLowerCase(Locale.ROOT).endsWith(".npy")) {
      throw new UsageException("--to " + target + ": expected a name that ends in .npy");
    }
    Path file = Storage.resolve(Storage.workingFolder(), target);
    SparkSession spark = sparkOptions.start();
    Storage storage = SparkOptions.storageOf(spark);
    Section job = jobFile.read(storage);
    Path input = job.required("input", Value::path);
    DataFiles files = DictionaryTable.dataFiles(spark, storage);
    InputForm form = Job.formOf(job, files, input);
    Recipe recipe = Recipe.read(job, files, form.medium());
    ConsoleListener console = new ConsoleListener(command.commandLine().getErr());
    recipe.warnings().forEach(console::warn);
    Calibrator.Result result =
        Calibration.write(spark, storage, input, Job.originOf(job, form, recipe), recipe, file);

    result.warnings().forEach(console::warn);
    PrintWriter out = command.commandLine().getOut();
    printGains(out, result);
    result.notes().forEach(out::println);
    out.println("To use them, set model.calibration to " + Storage.show(file));
    return 0;
  }

  private static void printGains(PrintWriter out, Calibrator.Result result) {
    out.println("sensor  gain (dB)  phase (°)");
    for (int n = 0; n < result.gains().rows(); n++) {
      out.printf(
          Locale.ROOT,
          "%6d  %9.2f  %9.2f%s%n",
          n,
          10 * Math.log10(result.gains().power(n, 0)),
          Math.toDegrees(Gains.phase(result.gains(), n)),
          result.dead().contains(n) ? "  dead" : "");
    }
  }
}
