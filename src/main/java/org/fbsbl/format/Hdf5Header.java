package org.fbsbl.format;

import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.Message;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The messages that describe an HDF5 object. jHDF parses them all at once, fails on any that it
 * does not know, and takes a reference to a named type for a type. Here it gets one at a time.
 */
final class Hdf5Header {
  private static final int CONTINUATION = 16;
  private static final int SHARED = 2;

  private record Entry(int type, boolean shared, ByteBuffer body) {}

  private final HdfBackingStorage storage;
  private final List<Entry> entries = new ArrayList<>();

  Hdf5Header(HdfBackingStorage storage, long address) throws FormatException {
    this.storage = storage;
    ByteBuffer start = storage.readBufferFromAddress(address, 16);
    boolean old = start.get(0) == 1;
    boolean ordered = !old && (start.get(5) & 4) != 0;
    int prefix = old ? 8 : ordered ? 6 : 4;
    Deque<ByteBuffer> blocks = new ArrayDeque<>();
    blocks.add(
        old
            ? storage.readBufferFromAddress(address + 16, start.getInt(8))
            : firstBlock(address, start.get(5)));
    Set<Long> seen = new HashSet<>();
    while (!blocks.isEmpty()) {
      for (ByteBuffer block = blocks.pop(); block.remaining() >= prefix; ) {
        Entry entry = nextEntry(block, old ? 2 : 1, prefix);
        if (entry.type() != CONTINUATION) {
          entries.add(entry);
          continue;
        }
        long at = Utils.readBytesAsUnsignedLong(entry.body(), storage.getSizeOfOffsets());
        int length = Utils.readBytesAsUnsignedInt(entry.body(), storage.getSizeOfLengths());
        if (!seen.add(at)) {
          throw new FormatException("it is damaged: a header runs in a circle");
        }
        blocks.add(
            old ? storage.readBufferFromAddress(at, length) : checked(storage, at, 4, length - 8));
      }
    }
  }

  /** The bytes between a block's prefix and its checksum, which must hold. */
  static ByteBuffer checked(HdfBackingStorage storage, long address, int prefix, int length) {
    ByteBuffer block = storage.readBufferFromAddress(address, prefix + length + 4);
    ChecksumUtils.validateChecksum(block);
    return block.slice(prefix, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  HdfBackingStorage storage() {
    return storage;
  }

  boolean has(int type) {
    return entries.stream().anyMatch(entry -> entry.type() == type);
  }

  /** The first message of a type, as jHDF parses it. */
  <T extends Message> T get(int type, Class<T> kind) throws FormatException {
    ByteBuffer body = body(type);
    ByteBuffer framed = ByteBuffer.allocate(4 + body.remaining()).order(ByteOrder.LITTLE_ENDIAN);
    framed.put((byte) type).putShort((short) body.remaining()).put((byte) 0).put(body);
    return kind.cast(Message.readObjectHeaderV2Message(framed.flip(), storage, false));
  }

  /** The bytes of the first message of a type. */
  ByteBuffer body(int type) throws FormatException {
    Entry entry =
        entries.stream()
            .filter(candidate -> candidate.type() == type)
            .findFirst()
            .orElseThrow(() -> new FormatException("its header lacks a message of type " + type));
    ByteBuffer body = copy(entry.body());
    if (!entry.shared()) {
      return body;
    }
    int version = body.get();
    if (body.get() == 1 && version == 3) {
      throw new FormatException("its header is kept in a table of shared messages");
    }
    body.position(version == 1 ? 8 + storage.getSizeOfLengths() : 2);
    return new Hdf5Header(storage, Utils.readBytesAsUnsignedLong(body, storage.getSizeOfOffsets()))
        .body(type);
  }

  /** The bytes of every message of a type that the header holds itself. */
  List<ByteBuffer> bodies(int type) {
    return entries.stream()
        .filter(entry -> entry.type() == type && !entry.shared())
        .map(entry -> copy(entry.body()))
        .toList();
  }

  /** An attribute's value. No other attribute is parsed, as it may be of any kind. */
  Optional<Object> attribute(String name) throws FormatException {
    List<ByteBuffer> bodies = new ArrayList<>(bodies(AttributeMessage.MESSAGE_TYPE));
    if (has(AttributeInfoMessage.MESSAGE_TYPE)) {
      AttributeInfoMessage info =
          get(AttributeInfoMessage.MESSAGE_TYPE, AttributeInfoMessage.class);
      if (info.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS) {
        FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
        int hash = ChecksumUtils.checksum(name.getBytes(StandardCharsets.US_ASCII));
        new BTreeV2<AttributeNameForIndexedAttributesRecord>(
                storage, info.getAttributeNameBTreeAddress())
            .getRecords().stream()
                .filter(record -> (int) record.getHash() == hash)
                .forEach(record -> bodies.add(heap.getId(record.getHeapId())));
      }
    }
    return bodies.stream()
        .filter(
            body -> Utils.readUntilNull(copy(body).position(body.get(0) < 3 ? 8 : 9)).equals(name))
        .findFirst()
        .map(body -> new AttributeMessage(body, storage, new BitSet()))
        .map(
            found ->
                DatasetReader.readDataset(
                    found.getDataType(),
                    found.getDataBuffer(),
                    found.getDataSpace().getDimensions(),
                    storage));
  }

  /** The flags say whether times and attribute limits come first, and how wide the length is. */
  private ByteBuffer firstBlock(long address, int flags) {
    int before = 6 + ((flags & 0x20) == 0 ? 0 : 16) + ((flags & 0x10) == 0 ? 0 : 4);
    int width = 1 << (flags & 3);
    int length =
        Utils.readBytesAsUnsignedInt(storage.readBufferFromAddress(address + before, width), width);
    return checked(storage, address, before + width, length);
  }

  private static Entry nextEntry(ByteBuffer block, int typeBytes, int prefix) {
    int body = block.position() + prefix;
    int type = Utils.readBytesAsUnsignedInt(block, typeBytes);
    int length = Short.toUnsignedInt(block.getShort());
    boolean shared = (block.get() & SHARED) != 0;
    block.position(body + length);
    return new Entry(type, shared, copy(block.slice(body, length)));
  }

  private static ByteBuffer copy(ByteBuffer body) {
    return body.slice().order(ByteOrder.LITTLE_ENDIAN);
  }
}
