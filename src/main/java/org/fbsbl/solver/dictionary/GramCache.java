package org.fbsbl.solver.dictionary;

import java.lang.ref.SoftReference;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;

/**
 * The Gram columns of a dictionary's blocks: computed on first use, and kept while there is room.
 */
final class GramCache {
  static final long USUAL_BYTES = 256 << 20;

  private final IntFunction<GramColumns> compute;
  private final AtomicReferenceArray<SoftReference<GramColumns>> kept;
  private final AtomicLong room;

  GramCache(int blocks, long bytes, IntFunction<GramColumns> compute) {
    this.compute = compute;
    kept = new AtomicReferenceArray<>(blocks);
    room = new AtomicLong(bytes);
  }

  GramColumns get(int block) {
    SoftReference<GramColumns> place = kept.get(block);
    GramColumns columns = place == null ? null : place.get();
    if (columns == null) {
      columns = compute.apply(block);
      if (place != null || room.addAndGet(-columns.bytes()) >= 0) {
        kept.set(block, new SoftReference<>(columns));
      }
    }
    return columns;
  }
}
