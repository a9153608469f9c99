package org.fbsbl.cli;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.fbsbl.campaign.store.RunRecord;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point, for bin/fbsbl and for spark-submit. */
@Command(
    name = "fbsbl",
    description = "Recovers sparse signals for whole measurement campaigns, on Apache Spark.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    subcommands = {
      RunCommand.class,
      CheckCommand.class,
      ImportCommand.class,
      ExportCommand.class,
      SimulateCommand.class,
      CalibrateCommand.class,
      ReproduceCommand.class,
      BenchCommand.class
    })
public final class Main {
  static final int FAILED = 1;
  static final int WRONG_USAGE = 2;
  static final int TOO_MANY_REJECTS = 3;

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"fbsbl " + RunRecord.productVersion()};
    }
  }

  private Main() {}

  public static void main(String[] args) {
    SparkOptions.quietenIfEmbedded();
    int status = execute(writer(System.out), writer(System.err), args);
    SparkOptions.stop();
    // A cluster manager takes any call of exit, even with 0, as the driver's failure.
    if (status != 0 || SparkOptions.isEmbedded()) {
      System.exit(status);
    }
  }

  /** Runs a command in this JVM, and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine commands =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> Failures.explain(failure, err));
    try {
      return commands.execute(args);
    } catch (Error failure) {
      return Failures.explain(
          failure, err); // Out of memory, or Hadoop's way to say that a disk is full.
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8)), true);
  }
}
