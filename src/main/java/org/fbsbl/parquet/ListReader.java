package org.fbsbl.parquet;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.jspecify.annotations.Nullable;

/** Puts a column chunk's lists together from its levels, a run at a time. A list may span pages. */
final class ListReader {
  private final ChunkPages pages;
  private final ColumnDescriptor leaf;
  private final @Nullable Dictionary dictionary;
  private final List<Integer> elementLevels;
  private final int valueLevel;
  private @Nullable Page page;
  private int leftInPage;
  private double[] values = new double[0];
  private final BitSet nulls = new BitSet();

  private record Page(int size, Levels repetitions, Levels definitions, PageValues values) {}

  ListReader(ListColumn column, ChunkPages pages) throws IOException {
    this.pages = pages;
    leaf = column.leaf();
    DictionaryPage stored = pages.dictionary();
    dictionary = stored == null ? null : stored.getEncoding().initDictionary(leaf, stored);
    elementLevels = column.elementLevels();
    valueLevel = leaf.getMaxDefinitionLevel();
  }

  /** The next row's list. */
  @Nullable ArrayData next() throws IOException {
    if (current() == null) {
      throw new EOFException("a column ends before its last row");
    }
    return list(1);
  }

  private @Nullable ArrayData list(int depth) throws IOException {
    Page start = Objects.requireNonNull(current());
    int missing = elementLevels.get(depth - 1) - start.definitions().next();
    if (missing > 0) {
      skip(start, 1);
      return missing > 1 ? null : new GenericArrayData(new Object[0]);
    }
    if (depth == elementLevels.size()) {
      return numbers(start, depth);
    }
    List<@Nullable ArrayData> lists = new ArrayList<>();
    do {
      lists.add(list(depth + 1));
    } while (continuing(depth) != null);
    return new GenericArrayData(lists.toArray());
  }

  private ArrayData numbers(Page start, int depth) throws IOException {
    nulls.clear();
    int length = take(start, 0, 1);
    for (Page more = continuing(depth); more != null; more = continuing(depth)) {
      length += take(more, length, more.repetitions().run(leftInPage));
    }
    UnsafeArrayData list = UnsafeArrayData.fromPrimitiveArray(Arrays.copyOf(values, length));
    for (int i = nulls.nextSetBit(0); i >= 0; i = nulls.nextSetBit(i + 1)) {
      list.setNullAt(i);
    }
    return list;
  }

  /** Takes one run of up to {@code most} elements, and returns its length. */
  private int take(Page from, int at, int most) {
    boolean present = from.definitions().next() == valueLevel;
    int count = from.definitions().run(most);
    if (at + count > values.length) {
      values = Arrays.copyOf(values, Math.max(at + count, 2 * values.length));
    }
    if (present) {
      from.values().read(values, at, count);
    } else {
      nulls.set(at, at + count);
    }
    skip(from, count);
    return count;
  }

  private void skip(Page from, int count) {
    from.repetitions().skip(count);
    from.definitions().skip(count);
    leftInPage -= count;
  }

  /** The page with the next element of the list at this depth; null if that list has ended. */
  private @Nullable Page continuing(int depth) throws IOException {
    Page next = current();
    return next != null && next.repetitions().next() == depth ? next : null;
  }

  private @Nullable Page current() throws IOException {
    if (leftInPage == 0) {
      page = null; // It may be large, and must not stay while the next is read.
      page = nextPage();
      leftInPage = page == null ? 0 : page.size();
    }
    return page;
  }

  private @Nullable Page nextPage() throws IOException {
    ChunkPages.Page next = pages.next();
    return next == null
        ? null
        : new Page(
            next.size(),
            new Levels(next.repetitions(), leaf.getMaxRepetitionLevel()),
            new Levels(next.definitions(), valueLevel),
            PageValues.of(leaf, next.encoding(), dictionary, next.size(), next.values()));
  }
}
