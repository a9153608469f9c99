package org.fbsbl.format;

import io.jhdf.filter.BitShuffleFilter;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.DeflatePipelineFilter;
import io.jhdf.filter.Filter;
import io.jhdf.filter.Lz4Filter;
import io.jhdf.filter.LzfFilter;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Undoes the filters of a dataset's chunks. jHDF's own pipeline passes over Fletcher-32, and
 * applies filters that a chunk was stored without.
 */
record Hdf5Filters(String dataset, List<FilterInfo> filters) {
  private static final int FLETCHER_32 = 3;
  private static final Map<Integer, String> NAMES = Map.of(4, "szip", 5, "nbit", 6, "scale-offset");
  private static final Map<Integer, Filter> DECODERS =
      Stream.of(
              new DeflatePipelineFilter(),
              new ByteShuffleFilter(),
              new LzfFilter(),
              new Lz4Filter(),
              new BitShuffleFilter())
          .collect(Collectors.toMap(Filter::getId, filter -> filter));

  static Hdf5Filters of(String dataset, Hdf5Header header) throws FormatException {
    int type = FilterPipelineMessage.MESSAGE_TYPE;
    return new Hdf5Filters(
        dataset,
        header.has(type) ? header.get(type, FilterPipelineMessage.class).getFilters() : List.of());
  }

  /** The name of a filter that cannot be undone. */
  Optional<String> unknown() {
    return filters.stream()
        .filter(filter -> filter.getId() != FLETCHER_32 && !DECODERS.containsKey(filter.getId()))
        .map(
            filter ->
                NAMES.getOrDefault(filter.getId(), filter.getId() + " (" + filter.getName() + ")"))
        .findFirst();
  }

  byte[] decode(byte[] stored, BitSet skipped) throws FormatException {
    byte[] bytes = stored;
    for (int i = filters.size() - 1; i >= 0; i--) {
      bytes = skipped.get(i) ? bytes : undo(filters.get(i), bytes);
    }
    return bytes;
  }

  private byte[] undo(FilterInfo filter, byte[] bytes) throws FormatException {
    return filter.getId() == FLETCHER_32
        ? withoutChecksum(bytes)
        : Objects.requireNonNull(DECODERS.get(filter.getId())).decode(bytes, filter.getData());
  }

  private byte[] withoutChecksum(byte[] bytes) throws FormatException {
    byte[] data = Arrays.copyOf(bytes, bytes.length - 4);
    if (fletcher32(data)
        != ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(data.length)) {
      throw new FormatException(
          "it is damaged: a chunk of " + dataset + " fails its Fletcher-32 checksum");
    }
    return data;
  }

  /** Ones' complement sums of big-endian words; an odd last byte is padded with zero. */
  private static int fletcher32(byte[] data) {
    int sum = 0;
    int sumOfSums = 0;
    for (int i = 0; i < data.length; i += 2) {
      sum += (data[i] & 0xff) << 8 | (i + 1 < data.length ? data[i + 1] & 0xff : 0);
      sum = (sum & 0xffff) + (sum >>> 16);
      sumOfSums += sum;
      sumOfSums = (sumOfSums & 0xffff) + (sumOfSums >>> 16);
    }
    return sumOfSums << 16 | sum;
  }
}
