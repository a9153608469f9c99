package org.fbsbl.format;

import io.jhdf.Constants;
import io.jhdf.Utils;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.fbsbl.format.Hdf5Chunks.Stored;

/**
 * HDF5's fixed and extensible arrays, which list chunks by their number. jHDF loses count at the
 * first chunk that was never written, and cannot read their pages.
 */
final class Hdf5ChunkTable {
  /** A signature, a version, and whether the chunks are filtered. */
  private static final int PREFIX = 6;

  private final HdfBackingStorage storage;
  private final int addressBytes;
  private final int chunkBytes;
  private final int entryBytes;
  private final int pageEntries;
  private final Map<Long, Stored> chunks = new HashMap<>();

  /** The number of the chunk whose entry comes next. */
  private long next;

  private Hdf5ChunkTable(HdfBackingStorage storage, int chunkBytes, int entryBytes, int pageBits) {
    this.storage = storage;
    this.chunkBytes = chunkBytes;
    this.entryBytes = entryBytes;
    addressBytes = storage.getSizeOfOffsets();
    pageEntries = 1 << pageBits;
  }

  static Map<Long, Stored> fixed(HdfBackingStorage storage, long address, int chunkBytes) {
    int lengthBytes = storage.getSizeOfLengths();
    ByteBuffer header =
        Hdf5Header.checked(storage, address, PREFIX, 2 + lengthBytes + storage.getSizeOfOffsets());
    Hdf5ChunkTable table = new Hdf5ChunkTable(storage, chunkBytes, header.get(), header.get());
    int count = Utils.readBytesAsUnsignedInt(header, lengthBytes);
    table.readFixed(table.address(header), count);
    return table.chunks;
  }

  static Map<Long, Stored> extensible(HdfBackingStorage storage, long address, int chunkBytes) {
    int before = 6 + 6 * storage.getSizeOfLengths();
    ByteBuffer header =
        Hdf5Header.checked(storage, address, PREFIX, before + storage.getSizeOfOffsets());
    Hdf5ChunkTable table = new Hdf5ChunkTable(storage, chunkBytes, header.get(0), header.get(5));
    table.readExtensible(
        table.address(header.position(before)),
        header.get(1),
        header.get(2),
        header.get(3),
        header.get(4));
    return table.chunks;
  }

  private void readFixed(long address, int count) {
    int prefix = PREFIX + addressBytes;
    if (pages(count) == 0) {
      readEntries(address, prefix, count);
    } else {
      ByteBuffer written = Hdf5Header.checked(storage, address, prefix, (pages(count) + 7) / 8);
      readPages(address + prefix + written.limit() + 4, count, page -> isSet(written, page));
    }
  }

  /**
   * After a few entries of its own, the index leads to tiers of blocks. From tier to tier, the
   * length of the blocks and their number double by turns. It lists the first tiers' blocks itself.
   */
  private void readExtensible(
      long address, int countBits, int own, int leastEntries, int leastBlocks) {
    if (address == Constants.UNDEFINED_ADDRESS) {
      return;
    }
    int tiers = 1 + countBits - Integer.numberOfTrailingZeros(leastEntries);
    int ownTiers = 2 * Integer.numberOfTrailingZeros(leastBlocks);
    int addresses = 2 * (leastBlocks - 1) + tiers - ownTiers;
    ByteBuffer index =
        Hdf5Header.checked(
            storage, address, PREFIX + addressBytes, own * entryBytes + addresses * addressBytes);
    addEntries(index, own);
    int prefix = PREFIX + addressBytes + (countBits + 7) / 8;
    for (int tier = 0; tier < tiers; tier++) {
      int blocks = 1 << (tier / 2);
      int count = leastEntries << ((tier + 1) / 2);
      if (tier < ownTiers) {
        for (int block = 0; block < blocks; block++) {
          readEntries(address(index), prefix, count);
        }
      } else {
        readTier(address(index), prefix, blocks, count);
      }
    }
  }

  private void readTier(long address, int prefix, int blocks, int count) {
    if (address == Constants.UNDEFINED_ADDRESS) {
      next += (long) blocks * count;
      return;
    }
    int pages = pages(count);
    int bitmapBytes = blocks * ((pages + 7) / 8);
    ByteBuffer tier =
        Hdf5Header.checked(storage, address, prefix, bitmapBytes + blocks * addressBytes);
    tier.position(bitmapBytes);
    for (int block = 0; block < blocks; block++) {
      int firstPage = block * pages;
      if (pages == 0) {
        readEntries(address(tier), prefix, count);
      } else {
        readPages(address(tier) + prefix + 4, count, page -> isSet(tier, firstPage + page));
      }
    }
  }

  private void readPages(long address, int count, IntPredicate written) {
    for (int page = 0; page < pages(count); page++) {
      long at = address + page * ((long) pageEntries * entryBytes + 4);
      readEntries(
          written.test(page) ? at : Constants.UNDEFINED_ADDRESS,
          0,
          Math.min(pageEntries, count - page * pageEntries));
    }
  }

  private void readEntries(long address, int prefix, int count) {
    if (address == Constants.UNDEFINED_ADDRESS) {
      next += count;
    } else {
      addEntries(Hdf5Header.checked(storage, address, prefix, count * entryBytes), count);
    }
  }

  /** The entry of a filtered chunk also has its length, and the filters that it skipped. */
  private void addEntries(ByteBuffer entries, int count) {
    boolean filtered = entryBytes > addressBytes;
    for (int i = 0; i < count; i++, next++) {
      long address = address(entries);
      int length =
          filtered
              ? Utils.readBytesAsUnsignedInt(entries, entryBytes - addressBytes - 4)
              : chunkBytes;
      long skipped = filtered ? Integer.toUnsignedLong(entries.getInt()) : 0;
      if (address != Constants.UNDEFINED_ADDRESS) {
        chunks.put(next, new Stored(address, length, BitSet.valueOf(new long[] {skipped})));
      }
    }
  }

  /** None, if the entries fit into the block itself. */
  private int pages(int count) {
    return count > pageEntries ? (count - 1) / pageEntries + 1 : 0;
  }

  private long address(ByteBuffer bytes) {
    return Utils.readBytesAsUnsignedLong(bytes, addressBytes);
  }

  private static boolean isSet(ByteBuffer bitmap, int bit) {
    return (bitmap.get(bit / 8) & (0x80 >> (bit % 8))) != 0;
  }
}
