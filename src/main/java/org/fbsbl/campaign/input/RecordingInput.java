package org.fbsbl.campaign.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.campaign.recording.Cutting;
import org.fbsbl.campaign.recording.OpenFiles;
import org.fbsbl.campaign.recording.Recording;
import org.fbsbl.campaign.recording.Stretch;
import org.fbsbl.campaign.recording.Takes;
import org.fbsbl.config.Storage;
import org.fbsbl.format.FormatException;
import org.fbsbl.job.Framing;
import org.fbsbl.job.InputForm;
import org.fbsbl.job.Origin;
import org.fbsbl.job.Packing;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.parquet.WriterNotes;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.FrameRows;
import org.jspecify.annotations.Nullable;

/** Recordings, cut into frames on the executors. */
final class RecordingInput implements InputKind {
  private static final int MOST_CHOICES = 5;

  private final Origin.Recordings origin;
  private final Map<Path, Long> frames = new ConcurrentHashMap<>();

  private final Set<Path> companions = ConcurrentHashMap.newKeySet();
  private final Set<String> choices = new ConcurrentSkipListSet<>();
  private final NavigableSet<Double> carriersHz = new ConcurrentSkipListSet<>();

  private final Takes takes;

  RecordingInput(Origin.Recordings origin) {
    this.origin = origin;
    takes = new Takes(origin.framing());
  }

  @Override
  public boolean claims(FileSystem fileSystem, Path file) throws IOException {
    return takes.standsForOne(fileSystem, file, form());
  }

  @Override
  public InputForm form() {
    return origin.form();
  }

  @Override
  public boolean isCompanion(Path file) {
    return companions.contains(file) || takes.isReadableCollection(file);
  }

  @Override
  public List<String> doubts() {
    return origin.framing().model().narrowband()
            && origin.framing().carrierHz() == 0
            && !carriersHz.isEmpty()
            && carriersHz.last() > (1 + Cutting.CARRIER_TOLERANCE) * carriersHz.first()
        ? List.of(
            String.format(
                Locale.ROOT,
                "the captures' carriers run from %,.0f to %,.0f Hz, but the model has one size in"
                    + " wavelengths, so some angles are wrong. Give positions_m without"
                    + " frequency_hz, and each capture is solved at its own.",
                carriersHz.first(),
                carriersHz.last()))
        : List.of();
  }

  @Override
  public List<String> choices() {
    return choices.stream().limit(MOST_CHOICES).toList();
  }

  @Override
  public String nothingFound() {
    Packing packing = origin.framing().packing();
    return packing.channelFiles() != null
        ? "no file that matches recording.channel_files"
        : packing.raw() != null
            ? "no file of raw samples"
            : origin.form() == InputForm.SOUND ? "no WAV file, nor FLAC," : "no SigMF recording";
  }

  @Override
  public InputFile describe(Storage storage, FileStatus file, String name) throws IOException {
    FileSystem fileSystem = storage.fileSystem(file.getPath());
    Recording recording = takes.read(fileSystem, file.getPath());
    List<Cutting> cuttings = cuttings(recording, origin.framing());
    companions.addAll(recording.files());
    cuttings.forEach(cutting -> cutting.describe().ifPresent(choices::add));
    recording.stretches().stream()
        .map(Stretch::centreHz)
        .filter(hz -> hz > 0)
        .forEach(carriersHz::add);
    long bytes = file.getLen();
    long modified = file.getModificationTime();
    // A recording has changed if its samples have, which may lie in another file.
    for (Path other : recording.files()) {
      if (!other.equals(file.getPath())) {
        FileStatus data = fileSystem.getFileStatus(other);
        bytes += data.getLen();
        modified = Math.max(modified, data.getModificationTime());
      }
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
            Set.of(FrameColumn.Y_RE, FrameColumn.Y_IM),
            WriterNotes.NONE),
        unused(name, recording, cuttings));
  }

  private static List<Unused> unused(String name, Recording recording, List<Cutting> cuttings) {
    List<Unused> unused = new ArrayList<>();
    if (recording.cutShort()) {
      unused.add(new Unused(Unused.Reason.CUT_SHORT, name, ""));
    }
    List<Cutting> tooShort =
        cuttings.stream().filter(one -> one.frames() == 0 && one.unusedS() > 0).toList();
    if (!tooShort.isEmpty()) {
      String captures =
          cuttings.size() == 1 ? "" : tooShort.size() + " of " + cuttings.size() + " captures, ";
      unused.add(new Unused(Unused.Reason.TOO_SHORT, name, captures + seconds(tooShort)));
    }
    List<Cutting> ends =
        cuttings.stream().filter(one -> one.frames() > 0 && one.unusedS() > 0).toList();
    if (!ends.isEmpty()) {
      unused.add(new Unused(Unused.Reason.SHORT_END, name, seconds(ends)));
    }
    return unused;
  }

  private static String seconds(List<Cutting> cuttings) {
    return String.format(
        Locale.ROOT, "%.3g s", cuttings.stream().mapToDouble(Cutting::unusedS).sum());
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
            .add(FrameColumn.DEFECT.label(), DataTypes.StringType)
            .add(RecordingNeeds.AVERAGED, FrameRows.DOUBLES)
            .add(RecordingNeeds.CENTRE, FrameRows.DOUBLES)
            .add(RecordingNeeds.START, DataTypes.DoubleType);
    return new RowByRow(
        spark,
        framing.model().narrowband()
            ? columns
            : columns.add(RecordingNeeds.FREQUENCIES, FrameRows.DOUBLES),
        (hadoop, file) -> new Open(file.getFileSystem(hadoop), file, framing),
        file -> frames.getOrDefault(file, 0L),
        /* longestRun= */ 1);
  }

  private static List<Cutting> cuttings(Recording recording, Framing framing) throws IOException {
    List<Cutting> cuttings = new ArrayList<>();
    for (Stretch stretch : recording.stretches()) {
      cuttings.add(Cutting.of(stretch, framing));
    }
    return cuttings;
  }

  private static final class Open implements FrameFile {
    private final NavigableMap<Long, Cutting> byFirstRow = new TreeMap<>();
    private final OpenFiles files;

    Open(FileSystem fileSystem, Path file, Framing framing) throws IOException {
      long rows = 0;
      Recording recording = new Takes(framing).read(fileSystem, file);
      for (Cutting cutting : cuttings(recording, framing)) {
        byFirstRow.put(rows, cutting);
        rows += cutting.frames();
      }
      files = new OpenFiles(fileSystem);
    }

    @Override
    public @Nullable Object[] cells(long row) throws IOException {
      Map.Entry<Long, Cutting> entry = byFirstRow.floorEntry(row);
      Cutting cutting = entry.getValue();
      long number = row - entry.getKey();
      Frame frame;
      String defect = cutting.defect();
      try {
        frame = cutting.read(files, number);
      } catch (FormatException damaged) {
        frame = Frame.of(Matrix.zeros(1, 1, true), Frame.Truth.NONE);
        defect = damaged.getMessage();
      }
      Map<String, double[]> lists = frame.truth().lists();
      return new @Nullable Object[] {
        frame.y().re(),
        frame.y().im(),
        defect,
        lists.get(RecordingNeeds.AVERAGED),
        lists.get(RecordingNeeds.CENTRE),
        cutting.startS(number),
        cutting.frequenciesHz()
      };
    }

    @Override
    public void close() throws IOException {
      files.close();
    }
  }
}
