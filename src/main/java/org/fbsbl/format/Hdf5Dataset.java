package org.fbsbl.format;

import io.jhdf.Constants;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An HDF5 dataset that is read a chunk at a time. MATLAB stores its axes in reverse, which is the
 * same as column-major order under the reversed shape.
 */
record Hdf5Dataset(String name, int[] stored, boolean matlab, Hdf5Type type, Blocks blocks)
    implements StoredArray {
  private static final double MAX_CHUNK_VALUES = 1 << 26;
  private static final int EXTERNAL_FILES = 7;
  private static final int VIRTUAL = 3;

  /** The boxes of one shape that a dataset is stored in. */
  interface Blocks {
    int[] shape();

    ByteBuffer at(int[] corner) throws FormatException;
  }

  private record Compact(int[] shape, CompactDataLayoutMessage layout) implements Blocks {
    @Override
    public ByteBuffer at(int[] corner) {
      return layout.getDataBuffer();
    }
  }

  static StoredArray open(String name, Hdf5Header header, boolean matlab, Path file)
      throws IOException {
    Hdf5Type type =
        Hdf5Type.of(header.get(DataTypeMessage.MESSAGE_TYPE, DataTypeMessage.class).getDataType());
    DataSpace space =
        header.get(DataSpaceMessage.MESSAGE_TYPE, DataSpaceMessage.class).getDataSpace();
    int[] stored = space.getDimensions().length == 0 ? new int[] {1} : space.getDimensions();
    int[] shape = matlab ? reversed(stored) : stored;
    Optional<String> obstacle = obstacle(name, header, type);
    if (obstacle.isPresent()) {
      return new RefusedArray(name, shape, obstacle.get());
    }
    DataLayoutMessage layout = header.get(DataLayoutMessage.MESSAGE_TYPE, DataLayoutMessage.class);
    if (Arrays.stream(stored).anyMatch(n -> n < 1)
        || address(layout) == Constants.UNDEFINED_ADDRESS) {
      throw new FormatException("empty, or never written");
    }
    if (layout instanceof ContiguousDataLayoutMessage) {
      long offset = header.storage().getUserBlockSize() + address(layout);
      RawArray array =
          new RawArray(
              name, shape, type.isComplex(), matlab, type.element(), type.order(), file, offset);
      array.requireWithin(Files.size(file));
      return array;
    }
    Blocks blocks =
        layout instanceof CompactDataLayoutMessage compact
            ? new Compact(stored, compact)
            : new Hdf5Chunks(name, header, layout, space, type.entryBytes());
    Hdf5Dataset array = new Hdf5Dataset(name, stored, matlab, type, blocks);
    double chunk = Arrays.stream(blocks.shape()).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (array.size() > (double) FormatException.MAX_INFLATION * (double) Files.size(file)
        || chunk > MAX_CHUNK_VALUES) {
      throw new FormatException(
          "its header claims " + array.describe() + ", more than the file or the limits hold");
    }
    return array;
  }

  @Override
  public int[] shape() {
    return matlab ? reversed(stored) : stored;
  }

  @Override
  public boolean isComplex() {
    return type.isComplex();
  }

  @Override
  public Precision precision() {
    return isComplex() ? Precision.DOUBLE : type.element().precision();
  }

  @Override
  public Tensor read(int axis, int first, int count) throws IOException {
    Tensor slice = Tensor.slice(this, matlab, axis, count);
    int storedAxis = matlab ? stored.length - 1 - axis : axis;
    int[] low = new int[stored.length];
    int[] high = stored.clone();
    low[storedAxis] = first;
    high[storedAxis] = first + count;
    int[] chunk = blocks.shape();
    int[] origin = new int[stored.length];
    origin[storedAxis] = first - first % chunk[storedAxis];
    int[] corner = origin.clone();
    do {
      copy(
          FormatException.guard(() -> blocks.at(corner)).order(type.order()),
          corner,
          low,
          high,
          slice);
    } while (advance(corner, origin, high, chunk));
    return slice;
  }

  /** Copies the part of a chunk that lies between two corners. */
  private void copy(ByteBuffer bytes, int[] corner, int[] low, int[] high, Tensor slice)
      throws FormatException {
    int[] chunk = blocks.shape();
    int[] from = new int[chunk.length];
    int[] to = new int[chunk.length];
    int[] ones = new int[chunk.length];
    Arrays.setAll(from, i -> Math.max(low[i], corner[i]));
    Arrays.setAll(to, i -> Math.min(high[i], corner[i] + chunk[i]));
    Arrays.fill(ones, 1);
    int entryBytes = type.entryBytes();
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
      slice.decode(target, type.element(), bytes.position(source * entryBytes));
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

  private static Optional<String> obstacle(String name, Hdf5Header header, Hdf5Type type)
      throws FormatException {
    if (!type.standard()) {
      return Optional.of("its floats are not those of IEEE 754");
    }
    ByteBuffer layout = header.body(DataLayoutMessage.MESSAGE_TYPE);
    if (header.has(EXTERNAL_FILES) || (layout.get(0) >= 4 && layout.get(1) == VIRTUAL)) {
      return Optional.of("it is virtual or external, so its data lie elsewhere");
    }
    return Hdf5Filters.of(name, header)
        .unknown()
        .map(filter -> "it uses the filter " + filter + "; save it with gzip or with none");
  }

  /** Where the data or their index lie. Compact data are in the header, and always there. */
  private static long address(DataLayoutMessage layout) {
    if (layout instanceof ContiguousDataLayoutMessage contiguous) {
      return contiguous.getAddress();
    }
    if (layout instanceof ChunkedDataLayoutMessage chunked) {
      return chunked.getBTreeAddress();
    }
    return layout instanceof ChunkedDataLayoutMessageV4 chunked ? chunked.getAddress() : 0;
  }

  private static int[] reversed(int[] sizes) {
    return IntStream.range(0, sizes.length).map(i -> sizes[sizes.length - 1 - i]).toArray();
  }
}
