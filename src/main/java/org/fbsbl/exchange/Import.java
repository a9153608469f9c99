package org.fbsbl.exchange;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.format.ArrayFile;
import org.fbsbl.format.StoredArray;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.spark.FrameRows.Cell;
import org.fbsbl.spark.Names;
import org.jspecify.annotations.Nullable;

/**
 * Makes a frame table from arrays, or adds to one. If any file fails, nothing is added.
 *
 * @param variable the array of the frames, or null if each file has just one
 * @param columns further columns, each from VARIABLE or VARIABLE:AXES
 */
public record Import(@Nullable String variable, List<String> axes, Map<String, String> columns) {
  /**
   * What was added. {@code shape} is the last frame's.
   *
   * @param rounded the columns whose integers lost digits, as the table had doubles in them
   */
  public record Result(long frames, long framesBefore, String shape, Set<String> rounded) {}

  public Import {
    for (String name : columns.keySet()) {
      if (name.matches("(?i)y(_re|_im)?|import_file|import_frame|")) {
        throw new UsageException(
            "--column cannot set '" + name + "', which the import writes itself");
      }
    }
  }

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
      List<String> aside =
          columns.values().stream().map(source -> source.split(":", 2)[0]).toList();
      StoredArray array =
          variable == null
              ? file.only(
                  aside,
                  largest -> "Choose the frames' with --variable, such as --variable " + largest)
              : file.named(variable);
      FrameSource data =
          new FrameSource(array, Axes.of(array, axesOf(array, name), names -> "--axes " + names));
      List<ColumnSource> extras = new ArrayList<>();
      for (Map.Entry<String, String> column : columns.entrySet()) {
        boolean doubles = appender.hasDoublesIn(column.getKey());
        extras.add(
            new ColumnSource(column.getKey(), file, column.getValue(), data.frames(), doubles));
      }
      String shape = "";
      for (int frame = 0; frame < data.frames(); frame++) {
        Matrix y = data.matrix(frame);
        List<Cell> cells = new ArrayList<>();
        if (!Names.contains(columns.keySet(), "id")) {
          cells.add(new Cell("id", DataTypes.LongType, appender.nextId()));
        }
        cells.addAll(
            List.of(
                new Cell("import_file", DataTypes.StringType, name),
                new Cell("import_frame", DataTypes.LongType, (long) frame)));
        cells.addAll(FrameRows.cells(FlatMatrix.of("y", y)));
        for (ColumnSource extra : extras) {
          cells.addAll(extra.cells(frame));
        }
        appender.add(cells);
        shape = y.toString();
      }
      extras.stream().filter(ColumnSource::rounded).map(ColumnSource::name).forEach(rounded::add);
      return shape;
    }
  }

  /** MATLAB drops a last axis of length 1, as in a file that holds a single frame. */
  private List<String> axesOf(StoredArray array, String file) {
    boolean dropped =
        file.toLowerCase(Locale.ROOT).endsWith(".mat")
            && axes.size() == array.shape().length + 1
            && !axes.get(axes.size() - 1).equalsIgnoreCase("row");
    return dropped ? axes.subList(0, axes.size() - 1) : axes;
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
