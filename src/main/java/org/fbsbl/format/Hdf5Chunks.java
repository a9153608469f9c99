package org.fbsbl.format;

import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.FillValueOldMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The chunks of an HDF5 dataset, under any kind of index. The index is read on first use. */
final class Hdf5Chunks implements Hdf5Dataset.Blocks {
  private static final long UNLIMITED = -1;

  /** Where a chunk lies, and the filters that it was stored without. */
  record Stored(long address, int length, BitSet skipped) {}

  private interface Index {
    /** Null for a chunk that was never written. */
    @Nullable Stored find(int[] corner);
  }

  private final String name;
  private final Hdf5Header header;
  private final DataLayoutMessage layout;
  private final DataSpace space;
  private final int entryBytes;
  private final int[] shape;
  private final Hdf5Filters filters;
  private final boolean plainEdges;
  private @Nullable Index index;

  Hdf5Chunks(
      String name, Hdf5Header header, DataLayoutMessage layout, DataSpace space, int entryBytes)
      throws FormatException {
    this.name = name;
    this.header = header;
    this.layout = layout;
    this.space = space;
    this.entryBytes = entryBytes;
    filters = Hdf5Filters.of(name, header);
    if (layout instanceof ChunkedDataLayoutMessageV4 newer) {
      shape = Arrays.copyOf(newer.getChunkDimensions(), space.getDimensions().length);
      plainEdges = (header.body(DataLayoutMessage.MESSAGE_TYPE).get(2) & 1) != 0;
    } else {
      shape = ((ChunkedDataLayoutMessage) layout).getChunkDimensions();
      plainEdges = false;
    }
    if (shape.length != space.getDimensions().length || Arrays.stream(shape).anyMatch(n -> n < 1)) {
      throw new FormatException("damaged, as its chunks do not fit its axes");
    }
  }

  @Override
  public int[] shape() {
    return shape;
  }

  @Override
  public ByteBuffer at(int[] corner) throws FormatException {
    if (index == null) {
      index = readIndex();
    }
    Stored chunk = index.find(corner);
    if (chunk == null) {
      return filled();
    }
    byte[] stored = header.storage().readBufferFromAddress(chunk.address(), chunk.length()).array();
    byte[] bytes =
        plainEdges && overhangs(corner) ? stored : filters.decode(stored, chunk.skipped());
    if (bytes.length != chunkBytes()) {
      throw new FormatException("it is damaged: a chunk of " + name + " has the wrong length");
    }
    return ByteBuffer.wrap(bytes);
  }

  private Index readIndex() throws FormatException {
    HdfBackingStorage storage = header.storage();
    if (!(layout instanceof ChunkedDataLayoutMessageV4 newer)) {
      long tree = ((ChunkedDataLayoutMessage) layout).getBTreeAddress();
      return byCorner(BTreeV1.createDataBTree(storage, tree, shape.length).getChunks());
    }
    long address = newer.getAddress();
    int length = chunkBytes();
    DatasetInfo info = new DatasetInfo(length, space.getDimensions(), shape);
    return switch (newer.getIndexingType()) {
      case 1 -> byCorner(new SingleChunkIndex(newer, info).getAllChunks());
      case 2 -> byNumber(number -> new Stored(address + number * length, length, new BitSet()));
      case 3 -> byNumber(Hdf5ChunkTable.fixed(storage, address, length)::get);
      case 4 -> byNumber(Hdf5ChunkTable.extensible(storage, address, length)::get);
      case 5 -> byCorner(new BTreeIndex(storage, address, info).getAllChunks());
      default -> throw new FormatException(name + " has an unknown kind of chunk index");
    };
  }

  private static Index byCorner(Collection<Chunk> chunks) {
    Map<List<Integer>, Stored> stored =
        chunks.stream()
            .collect(
                Collectors.toMap(
                    chunk -> Arrays.stream(chunk.getChunkOffset()).boxed().toList(),
                    chunk ->
                        new Stored(chunk.getAddress(), chunk.getSize(), chunk.getFilterMask())));
    return corner -> stored.get(Arrays.stream(corner).boxed().toList());
  }

  /** Chunks are numbered across the largest shape allowed, with an unlimited axis slowest. */
  private Index byNumber(Function<Long, @Nullable Stored> numbered) {
    long[] most = space.getMaxSizes();
    return corner -> {
      long number = 0;
      long stride = 1;
      long alongUnlimited = 0;
      for (int axis = shape.length - 1; axis >= 0; axis--) {
        if (most[axis] == UNLIMITED) {
          alongUnlimited = corner[axis] / shape[axis];
        } else {
          number += stride * (corner[axis] / shape[axis]);
          stride *= (most[axis] + shape[axis] - 1) / shape[axis];
        }
      }
      return numbered.apply(number + stride * alongUnlimited);
    };
  }

  private boolean overhangs(int[] corner) {
    int[] size = space.getDimensions();
    return IntStream.range(0, shape.length).anyMatch(i -> shape[i] > size[i] - corner[i]);
  }

  private ByteBuffer filled() throws FormatException {
    ByteBuffer value = fillValue();
    ByteBuffer chunk = ByteBuffer.allocate(chunkBytes());
    while (value.hasRemaining() && chunk.hasRemaining()) {
      chunk.put(value.duplicate());
    }
    return chunk.clear();
  }

  /** No bytes stand for zero. */
  private ByteBuffer fillValue() throws FormatException {
    if (header.has(FillValueMessage.MESSAGE_TYPE)) {
      FillValueMessage fill = header.get(FillValueMessage.MESSAGE_TYPE, FillValueMessage.class);
      if (fill.isFillValueDefined()) {
        return fill.getFillValue();
      }
    }
    return header.has(FillValueOldMessage.MESSAGE_TYPE)
        ? header.get(FillValueOldMessage.MESSAGE_TYPE, FillValueOldMessage.class).getFillValue()
        : ByteBuffer.allocate(0);
  }

  private int chunkBytes() {
    return Arrays.stream(shape).reduce(entryBytes, Math::multiplyExact);
  }
}
