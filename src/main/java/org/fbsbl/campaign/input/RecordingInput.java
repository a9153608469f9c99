package org.fbsbl.campaign.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.campaign.recording.Cutting;
import org.fbsbl.campaign.recording.Stretch;
import org.fbsbl.config.Storage;
import org.fbsbl.job.Framing;
import org.fbsbl.job.InputForm;
import org.fbsbl.job.Origin;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Listening;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.FrameRows;
import org.jspecify.annotations.Nullable;

/** WAV and SigMF files, cut into frames on the executors. */
final class RecordingInput implements InputKind {
  private final Origin.Recordings origin;
  private final Map<Path, Long> frames = new ConcurrentHashMap<>();

  RecordingInput(Origin.Recordings origin) {
    this.origin = origin;
  }

  @Override
  public boolean claims(FileSystem fileSystem, Path file) {
    return origin.form().claims(file);
  }

  @Override
  public String nothingFound() {
    return origin.form() == InputForm.SOUND ? "no WAV file" : "no SigMF recording";
  }

  @Override
  public InputFile describe(Storage storage, FileStatus file, String name) throws IOException {
    FileSystem fileSystem = storage.fileSystem(file.getPath());
    List<Cutting> cuttings = cuttings(fileSystem, file.getPath(), origin.framing());
    long bytes = file.getLen();
    long modified = file.getModificationTime();
    // A recording has changed if its samples have, which may lie in another file.
    for (Path data :
        cuttings.stream()
            .map(cutting -> cutting.stretch().file())
            .distinct()
            .filter(path -> !path.equals(file.getPath()))
            .toList()) {
      bytes += fileSystem.getFileStatus(data).getLen();
      modified = Math.max(modified, fileSystem.getFileStatus(data).getModificationTime());
    }
    long count = cuttings.stream().mapToLong(Cutting::frames).sum();
    long frameBytes =
        2L * Double.BYTES * cuttings.stream().mapToLong(Cutting::values).max().orElse(1);
    frames.put(file.getPath(), count);
    return new InputFile(
        file.getPath(),
        name,
        bytes,
        modified,
        this,
        new Contents(
            origin.form(),
            count,
            Math.max(1, frameBytes),
            frameBytes,
            true,
            Set.of(FrameColumn.Y_RE, FrameColumn.Y_IM)));
  }

  @Override
  public boolean spreadsItself() {
    return true;
  }

  @Override
  public Reader reader(SparkSession spark, Path example, Object form) {
    Framing framing = origin.framing();
    StructType columns =
        new StructType()
            .add(FrameColumn.Y_RE.label(), FrameRows.DOUBLES)
            .add(FrameColumn.Y_IM.label(), FrameRows.DOUBLES)
            .add(Listening.START, DataTypes.DoubleType);
    return new RowByRow(
        spark,
        framing.model().narrowband()
            ? columns
            : columns.add(Listening.FREQUENCIES, FrameRows.DOUBLES),
        (hadoop, file) -> new Open(file.getFileSystem(hadoop), file, framing),
        file -> frames.getOrDefault(file, 0L),
        /* longestRun= */ 1);
  }

  private static List<Cutting> cuttings(FileSystem fileSystem, Path file, Framing framing)
      throws IOException {
    List<Cutting> cuttings = new ArrayList<>();
    for (Stretch stretch : Stretch.in(fileSystem, file)) {
      cuttings.add(Cutting.of(stretch, framing));
    }
    return cuttings;
  }

  private static final class Open implements FrameFile {
    private final NavigableMap<Long, Cutting> byFirstRow = new TreeMap<>();
    private final FSDataInputStream in;

    Open(FileSystem fileSystem, Path file, Framing framing) throws IOException {
      long rows = 0;
      Path data = file;
      for (Cutting cutting : cuttings(fileSystem, file, framing)) {
        byFirstRow.put(rows, cutting);
        rows += cutting.frames();
        data = cutting.stretch().file();
      }
      in = fileSystem.open(data);
    }

    @Override
    public @Nullable Object[] cells(long row) throws IOException {
      Map.Entry<Long, Cutting> entry = byFirstRow.floorEntry(row);
      Cutting cutting = entry.getValue();
      FlatMatrix y = cutting.read(in, row - entry.getKey());
      return new @Nullable Object[] {
        y.re(), y.im(), cutting.startS(row - entry.getKey()), cutting.frequenciesHz()
      };
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
