package org.fbsbl.exchange;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.campaign.arrays.ArrayFrames;
import org.fbsbl.config.Storage;
import org.fbsbl.format.ArrayFile;
import org.fbsbl.job.ArrayLayout;
import org.fbsbl.spark.FrameRows.Cell;
import org.fbsbl.spark.Names;

/** Makes a frame table from arrays, or adds to one. If any file fails, nothing is added. */
public record Import(ArrayLayout layout) {
  /**
   * What was added. {@code shape} is the last frame's.
   *
   * @param rounded the columns whose integers lost digits, as the table had doubles in them
   */
  public record Result(long frames, long framesBefore, String shape, Set<String> rounded) {}

  public Result run(Storage storage, List<Path> sources, Path table) throws IOException {
    List<Path> files = expand(storage, sources);
    try (TableAppender appender = new TableAppender(storage, table)) {
      String shape = "";
      Set<String> rounded = new TreeSet<>();
      for (Path file : files) {
        try {
          shape = storage.withLocal(file, local -> add(local, file.getName(), appender, rounded));
        } catch (IOException | IllegalArgumentException e) {
          throw Storage.unreadable(file, e);
        }
      }
      appender.commit();
      return new Result(appender.framesAdded(), appender.framesBefore(), shape, rounded);
    }
  }

  private String add(
      java.nio.file.Path local, String name, TableAppender appender, Set<String> rounded)
      throws IOException {
    try (ArrayFile file = ArrayFile.open(local)) {
      ArrayFrames frames = new ArrayFrames(file, name, layout, appender::hasDoublesIn);
      for (int frame = 0; frame < frames.count(); frame++) {
        List<Cell> cells = new ArrayList<>();
        if (!Names.contains(layout.columns().keySet(), "id")) {
          cells.add(new Cell("id", DataTypes.LongType, appender.nextId()));
        }
        cells.add(new Cell("import_file", DataTypes.StringType, name));
        cells.add(new Cell("import_frame", DataTypes.LongType, (long) frame));
        cells.addAll(frames.cells(frame));
        appender.add(cells);
      }
      rounded.addAll(frames.rounded());
      return frames.y(frames.count() - 1).toString();
    }
  }

  private static List<Path> expand(Storage storage, List<Path> sources) {
    List<Path> files = new ArrayList<>();
    for (Path source : sources) {
      try {
        files.addAll(filesOf(storage.fileSystem(source), source));
      } catch (IOException e) {
        throw Storage.unreadable(source, e);
      }
    }
    return files;
  }

  /**
   * A folder, or a glob in the last name, stands for its files of known types, by name. One that is
   * still arriving has a further ending, such as .part, and so is not among them.
   */
  private static List<Path> filesOf(FileSystem fileSystem, Path source) throws IOException {
    boolean glob = source.getName().matches(".*[*?\\[{].*") && !fileSystem.exists(source);
    if (!glob && fileSystem.getFileStatus(source).isFile()) {
      return List.of(source);
    }
    FileStatus[] entries =
        glob
            ? fileSystem.listStatus(source.getParent(), new GlobFilter(source.getName()))
            : fileSystem.listStatus(source);
    List<Path> files =
        Arrays.stream(entries)
            .map(FileStatus::getPath)
            .filter(path -> !path.getName().startsWith(".") && ArrayFile.isKnown(path.getName()))
            .sorted()
            .toList();
    if (files.isEmpty()) {
      throw new IOException("it " + (glob ? "matches" : "holds") + " no file that can be imported");
    }
    return files;
  }
}
