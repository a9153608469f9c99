package org.fbsbl.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "calibrate",
    description = "Estimates each sensor's gain, phase and delay from the input of a doa job.")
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

  @Option(
      names = "--delays-to",
      paramLabel = "FILE.npy",
      description = "For a wideband model, where the delays go, for model.sensor_delays_s.")
  private @Nullable String delaysTarget;

  @Override
  public Integer call() throws IOException {
    Path file = npy("--to", target);
    Path delays = delaysTarget == null ? null : npy("--delays-to", delaysTarget);
    SparkSession spark = sparkOptions.start();
    Storage storage = SparkOptions.storageOf(spark);
    Section job = jobFile.read(storage);
    Path input = job.required("input", Value::path);
    DataFiles files = DictionaryTable.dataFiles(spark, storage);
    InputForm form = Job.formOf(job, files, input);
    Recipe recipe = Recipe.read(job, files, Job.mediumOf(job, form));
    ConsoleListener console = new ConsoleListener(command.commandLine().getErr());
    recipe.warnings().forEach(console::warn);
    Calibrator.Result result =
        Calibration.write(
            spark, storage, input, Job.originOf(job, form, recipe), recipe, file, delays);

    result.warnings().forEach(console::warn);
    PrintWriter out = command.commandLine().getOut();
    printGains(out, result);
    result.notes().forEach(out::println);
    out.println("To use them, set model.calibration to " + Storage.show(file));
    if (result.delaysS().length > 0) {
      out.println(
          "and model.sensor_delays_s to "
              + (delays != null
                  ? Storage.show(delays)
                  : Arrays.stream(result.delaysS())
                      .mapToObj(delay -> String.format(Locale.ROOT, "%.8g", delay))
                      .toList()));
    }
    return 0;
  }

  private static Path npy(String option, String name) {
    if (!name.toLowerCase(Locale.ROOT).endsWith(".npy")) {
      throw new UsageException(option + " " + name + ": expected a name that ends in .npy");
    }
    return Storage.resolve(Storage.workingFolder(), name);
  }

  private static void printGains(PrintWriter out, Calibrator.Result result) {
    boolean wideband = result.delaysS().length > 0;
    out.println("sensor  gain (dB)  phase (°)" + (wideband ? "  delay (µs)" : ""));
    for (int n = 0; n < result.gains().rows(); n++) {
      out.printf(
          Locale.ROOT,
          "%6d  %9.2f  %9.2f%s%n",
          n,
          10 * Math.log10(result.gains().power(n, 0)),
          Math.toDegrees(Gains.phase(result.gains(), n)),
          (wideband ? String.format(Locale.ROOT, "  %10.4f", 1e6 * result.delaysS()[n]) : "")
              + (result.dead().contains(n) ? "  dead" : ""));
    }
  }
}
