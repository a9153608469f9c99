package org.fbsbl.cli;

import java.io.File;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkFiles;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.config.Section;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.Job;
import org.fbsbl.spark.DictionaryTable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The YAML file that a command takes, and the overrides of --set. */
final class YamlArgument {
  @Parameters(paramLabel = "FILE.yaml", description = "A path, or a URI that Hadoop knows.")
  private String name;

  @Option(
      names = "--set",
      paramLabel = "key=value",
      description = "Overrides one key, as in solver.prior.c=2.")
  private List<String> overrides = new ArrayList<>();

  Section read(Storage storage) {
    Path path = Storage.resolve(Storage.workingFolder(), name);
    if (Storage.isLocal(path) && !Files.exists(Storage.local(path))) {
      File shipped = new File(SparkFiles.get(name)); // by spark-submit --files
      path = shipped.isFile() ? new Path(shipped.toURI()) : path;
    }
    return Yaml.read(storage, path, overrides);
  }

  Job readJob(SparkSession spark, Storage storage) {
    return Job.read(read(storage), DictionaryTable.dataFiles(spark, storage));
  }
}
