package org.fbsbl.campaign.input;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.campaign.arrays.ArrayFrames;
import org.fbsbl.config.Storage;
import org.fbsbl.format.ArrayFile;
import org.fbsbl.format.FormatException;
import org.fbsbl.job.ArrayLayout;
import org.fbsbl.job.InputForm;
import org.fbsbl.parquet.WriterNotes;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.FrameRows;
import org.jspecify.annotations.Nullable;

/** MATLAB, NumPy and HDF5 files, read on the executors. */
final class ArrayInput implements InputKind {
  /** A task decodes whole slabs of frames, so it gets many neighbours. */
  private static final int LONGEST_RUN = 256;

  /** A slab of values, in two parts. */
  private static final long SLAB_BYTES = 32 << 20;

  private final ArrayLayout layout;
  private final Catalog catalog;
  private final Map<Path, Long> frames = new ConcurrentHashMap<>();

  ArrayInput(ArrayLayout layout, Catalog catalog) {
    this.layout = layout;
    this.catalog = catalog;
  }

  @Override
  public InputForm form() {
    return InputForm.ARRAYS;
  }

  @Override
  public String nothingFound() {
    return "no .mat, .npy, .npz or .h5 file";
  }

  @Override
  public boolean spreadsItself() {
    return true;
  }

  @Override
  public InputFile describe(Storage storage, FileStatus file, String name) throws IOException {
    Optional<Catalog.Entry> known = catalog.find(name, file);
    Catalog.Entry entry = known.isPresent() ? known.get() : inspect(storage, file);
    if (!Storage.isLocal(file.getPath())) {
      catalog.put(name, entry);
    }
    frames.put(file.getPath(), entry.frames());
    StructType schema = (StructType) DataType.fromJson(entry.schema());
    Set<FrameColumn> filled =
        Arrays.stream(schema.fieldNames())
            .flatMap(column -> FrameColumn.named(column).stream())
            .collect(Collectors.toSet());
    return new InputFile(
        file.getPath(),
        name,
        file.getLen(),
        file.getModificationTime(),
        this,
        new Contents(
            schema, entry.frames(), entry.frameBytes(), SLAB_BYTES, true, filled, WriterNotes.NONE),
        List.of());
  }

  private Catalog.Entry inspect(Storage storage, FileStatus file) throws IOException {
    try (Open open = Open.of(storage, file.getPath(), layout)) {
      List<FrameRows.Cell> cells = open.frames().cells(0);
      return new Catalog.Entry(
          file.getLen(),
          file.getModificationTime(),
          FrameRows.schema(cells).json(),
          open.frames().count(),
          cells.stream()
              .mapToLong(
                  cell -> Double.BYTES * (cell.value() instanceof double[] list ? list.length : 1L))
              .sum());
    } catch (IllegalArgumentException e) {
      throw new FormatException(String.valueOf(e.getMessage()), e);
    }
  }

  @Override
  public Reader reader(SparkSession spark, Path example, Object form) {
    ArrayLayout plain = layout; // A closure must not hold this object.
    return new RowByRow(
        spark,
        (StructType) form,
        (hadoop, file) -> Open.of(new Storage(hadoop), file, plain),
        file -> frames.getOrDefault(file, 0L),
        // A task downloads each remote file that it has a row of.
        Storage.isLocal(example) ? LONGEST_RUN : RowByRow.WHOLE_FILES);
  }

  private record Open(Storage.LocalFile local, ArrayFile file, ArrayFrames frames)
      implements FrameFile {
    static Open of(Storage storage, Path path, ArrayLayout layout) throws IOException {
      Storage.LocalFile local = storage.localFile(path);
      ArrayFile file = null;
      try {
        file = ArrayFile.open(local.path());
        return new Open(
            local, file, new ArrayFrames(file, path.getName(), layout, column -> false));
      } catch (IOException | RuntimeException e) {
        IOUtils.close(file, local);
        throw e;
      }
    }

    @Override
    public @Nullable Object[] cells(long row) throws IOException {
      return frames.cells((int) row).stream().map(Open::internal).toArray();
    }

    @Override
    public void close() throws IOException {
      IOUtils.close(file, local);
    }

    /** An unsigned long comes as its bits. */
    private static @Nullable Object internal(FrameRows.Cell cell) {
      LongFunction<Decimal> unsigned =
          bits -> Decimal.apply(new BigDecimal(Long.toUnsignedString(bits)), 20, 0);
      if (cell.value() instanceof Long bits && cell.type() instanceof DecimalType) {
        return unsigned.apply(bits);
      }
      return cell.value() instanceof long[] list
              && ((ArrayType) cell.type()).elementType() instanceof DecimalType
          ? new GenericArrayData(Arrays.stream(list).mapToObj(unsigned).toArray())
          : cell.value();
    }
  }
}
