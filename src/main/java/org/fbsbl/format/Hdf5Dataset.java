package org.fbsbl.format;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An HDF5 dataset that is read a chunk at a time. MATLAB stores its axes in reverse, which is the
 * same as column-major order under the reversed shape.
 */
record Hdf5Dataset(
    String name,
    int[] shape,
    boolean isComplex,
    boolean matlab,
    ElementType element,
    ByteOrder order,
    Dataset dataset)
    implements StoredArray {
  private static final double MAX_CHUNK_VALUES = 1 << 26;

  static StoredArray open(String name, Dataset dataset, boolean matlab, Path file, long userBlock)
      throws IOException {
    boolean complex = dataset.getDataType() instanceof CompoundDataType;
    DataType type =
        complex ? partOfComplex((CompoundDataType) dataset.getDataType()) : dataset.getDataType();
    char kind =
        type instanceof FloatingPoint
            ? 'f'
            : type instanceof FixedPoint integer ? (integer.isSigned() ? 'i' : 'u') : '?';
    ElementType element =
        ElementType.of(kind, type.getSize()).orElseThrow(() -> new FormatException("not numbers"));
    if (dataset.isEmpty()) {
      throw new FormatException("empty");
    }
    ByteOrder order = ((OrderedDataType) type).getByteOrder();
    int[] stored = dimensions(dataset);
    int[] shape =
        IntStream.range(0, stored.length)
            .map(i -> stored[matlab ? stored.length - 1 - i : i])
            .toArray();
    if (dataset instanceof ContiguousDataset contiguous) {
      RawArray array =
          new RawArray(
              name,
              shape,
              complex,
              matlab,
              element,
              order,
              file,
              userBlock + contiguous.getDataAddress());
      array.requireWithin(Files.size(file));
      return array;
    }
    Hdf5Dataset array = new Hdf5Dataset(name, shape, complex, matlab, element, order, dataset);
    double chunk = Arrays.stream(array.chunkShape()).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (array.size() > (double) FormatException.MAX_INFLATION * (double) Files.size(file)
        || chunk > MAX_CHUNK_VALUES) {
      throw new FormatException(
          "its header claims " + array.describe() + ", more than the file or the limits hold");
    }
    return array;
  }

  @Override
  public Tensor read(int axis, int first, int count) throws IOException {
    Tensor slice = Tensor.slice(this, matlab, axis, count);
    int storedAxis = matlab ? shape.length - 1 - axis : axis;
    int[] low = new int[shape.length];
    int[] high = dimensions(dataset).clone();
    low[storedAxis] = first;
    high[storedAxis] = first + count;
    int[] chunk = chunkShape();
    int[] origin = new int[shape.length];
    origin[storedAxis] = first - first % chunk[storedAxis];
    int[] corner = origin.clone();
    do {
      copy(FormatException.guard(() -> bytesOf(corner)).order(order), corner, low, high, slice);
    } while (advance(corner, origin, high, chunk));
    return slice;
  }

  /** Copies the part of a chunk that lies between two corners. */
  private void copy(ByteBuffer bytes, int[] corner, int[] low, int[] high, Tensor slice)
      throws FormatException {
    int[] chunk = chunkShape();
    int[] from = new int[chunk.length];
    int[] to = new int[chunk.length];
    int[] ones = new int[chunk.length];
    Arrays.setAll(from, i -> Math.max(low[i], corner[i]));
    Arrays.setAll(to, i -> Math.min(high[i], corner[i] + chunk[i]));
    Arrays.fill(ones, 1);
    int entryBytes = element.bytes() * (isComplex ? 2 : 1);
    double[] im = slice.im();
    int[] index = from.clone();
    do {
      int source = 0;
      int target = 0;
      for (int i = 0; i < index.length; i++) {
        source = source * chunk[i] + index[i] - corner[i];
        target = target * (high[i] - low[i]) + index[i] - low[i];
      }
      if ((source + 1L) * entryBytes > bytes.limit()) {
        throw new FormatException("a chunk of " + name + " is cut short");
      }
      slice.re()[target] = element.next(bytes.position(source * entryBytes));
      if (im != null) {
        im[target] = element.next(bytes);
      }
    } while (advance(index, from, to, ones));
  }

  /** Counts through a box, last axis first; false after its last point. */
  private static boolean advance(int[] index, int[] from, int[] to, int[] step) {
    for (int i = index.length - 1; i >= 0; i--) {
      index[i] += step[i];
      if (index[i] < to[i]) {
        return true;
      }
      index[i] = from[i];
    }
    return false;
  }

  private ByteBuffer bytesOf(int[] corner) {
    return dataset instanceof ChunkedDataset chunked
        ? ByteBuffer.wrap(chunked.getDecompressedChunk(corner))
        : ((DatasetBase) dataset).getDataBuffer().slice();
  }

  /** A compact dataset is one chunk. */
  private int[] chunkShape() {
    return dataset instanceof ChunkedDataset chunked
        ? chunked.getChunkDimensions()
        : dimensions(dataset);
  }

  private static int[] dimensions(Dataset dataset) {
    return dataset.isScalar() ? new int[] {1} : dataset.getDimensions();
  }

  /** h5py writes a complex number as {r, i}, and MATLAB as {real, imag}. */
  private static DataType partOfComplex(CompoundDataType pair) throws FormatException {
    List<CompoundDataType.CompoundDataMember> members = pair.getMembers();
    String names =
        members.stream()
            .map(CompoundDataType.CompoundDataMember::getName)
            .collect(Collectors.joining(" "));
    DataType part = members.get(0).getDataType();
    if (!names.matches("(?i)r(e|eal)? i(m|mag)?")
        || members.get(1).getOffset() != part.getSize()
        || pair.getSize() != 2 * part.getSize()) {
      throw new FormatException("records, not complex numbers");
    }
    return part;
  }
}
