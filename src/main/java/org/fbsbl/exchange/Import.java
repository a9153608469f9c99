package org.fbsbl.exchange;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.format.ArrayFile;
import org.fbsbl.format.FormatException;
import org.fbsbl.format.StoredArray;
import org.fbsbl.job.Storage;
import org.fbsbl.job.UsageException;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Values;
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
  private static final Pattern COMPLEX_COLUMN = Pattern.compile("(?i)(true_x|true_h|phi)(_re)?");

  /** What was added. {@code shape} is the last frame's. */
  public record Result(long frames, long framesBefore, String shape) {}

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
      for (Path file : files) {
        try {
          shape = storage.withLocal(file, local -> add(local, file.getName(), appender));
        } catch (IOException | IllegalArgumentException e) {
          throw Storage.unreadable(file, e);
        }
      }
      appender.commit();
      return new Result(appender.framesAdded(), appender.framesBefore(), shape);
    }
  }

  private String add(java.nio.file.Path local, String name, TableAppender appender)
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
      Map<String, FrameSource> extras = new LinkedHashMap<>();
      for (Map.Entry<String, String> column : columns.entrySet()) {
        extras.put(column.getKey(), extra(file, column.getKey(), column.getValue(), data));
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
        cells.addAll(FrameRows.cells(Values.of("y", y)));
        for (Map.Entry<String, FrameSource> extra : extras.entrySet()) {
          cells.addAll(cells(extra.getKey(), extra.getValue().matrix(frame)));
        }
        appender.add(cells);
        shape = y.toString();
      }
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

  private static FrameSource extra(ArrayFile file, String name, String source, FrameSource data)
      throws FormatException {
    String[] parts = source.split(":", 2);
    StoredArray array = file.named(parts[0]);
    UnaryOperator<String> flag = names -> "--column " + name + "=" + parts[0] + ":" + names;
    FrameSource extra =
        new FrameSource(
            array,
            parts.length == 2
                ? Axes.of(array, List.of(parts[1].split(",", -1)), flag)
                : Axes.beside(data.frames(), array, flag));
    if (extra.axes().frame() >= 0 && extra.frames() != data.frames()) {
      throw new FormatException(
          array.describe() + " has " + extra.frames() + " frames, expected " + data.frames());
    }
    return extra;
  }

  private static List<Cell> cells(String name, Matrix value) throws FormatException {
    Matcher standard = COMPLEX_COLUMN.matcher(name);
    if (standard.matches() || value.isComplex()) {
      return FrameRows.cells(Values.of(standard.matches() ? standard.group(1) : name, value));
    }
    if (value.rows() * value.columns() > 1 || name.toLowerCase(Locale.ROOT).startsWith("true_")) {
      return List.of(new Cell(name, FrameRows.DOUBLES, value.rowMajorRe()));
    }
    double number = value.re(0, 0);
    if (!name.matches("(?i)(dictionary_)?id")) {
      return List.of(new Cell(name, DataTypes.DoubleType, number));
    }
    if (number != Math.rint(number) || Math.abs(number) >= 0x1p53) {
      throw new FormatException(name + " must be whole numbers below 2^53, but one is " + number);
    }
    return List.of(new Cell(name, DataTypes.LongType, (long) number));
  }

  /** A folder stands for the files of known types in it, by name. */
  private static List<Path> expand(Storage storage, List<Path> sources) {
    List<Path> files = new ArrayList<>();
    for (Path source : sources) {
      try {
        FileSystem fileSystem = storage.fileSystem(source);
        if (fileSystem.getFileStatus(source).isFile()) {
          files.add(source);
        } else if (!files.addAll(
            Arrays.stream(
                    fileSystem.listStatus(
                        source,
                        path ->
                            !path.getName().startsWith(".") && ArrayFile.isKnown(path.getName())))
                .map(FileStatus::getPath)
                .sorted()
                .toList())) {
          throw new IOException("it holds no file that can be imported");
        }
      } catch (IOException e) {
        throw Storage.unreadable(source, e);
      }
    }
    return files;
  }
}
