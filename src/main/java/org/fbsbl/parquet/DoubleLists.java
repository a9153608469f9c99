package org.fbsbl.parquet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one column of optional lists of required doubles. Parquet's own writer takes each
 * value with its two levels, which costs as much as a small solve. Here a list's levels are three
 * runs, and its values one copy.
 */
final class DoubleLists {
  private static final int PAGE_BYTES = 1 << 18;
  private static final int PAGE_ROWS = 20_000;

  // Repetition levels.
  private static final int NEW_LIST = 0;
  private static final int SAME_LIST = 1;

  // Definition levels.
  private static final int NULL_LIST = 0;
  private static final int EMPTY_LIST = 1;
  private static final int VALUE = 2;

  private final PrimitiveType type;
  private final PageWriter pages;
  private final ByteArrayOutputStream repetitions = new ByteArrayOutputStream();
  private final ByteArrayOutputStream definitions = new ByteArrayOutputStream();
  private ByteBuffer values = ByteBuffer.allocate(0);
  private int levels;
  private int rows;
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;

  DoubleLists(PrimitiveType type, PageWriter pages) {
    this.type = type;
    this.pages = pages;
  }

  void add(double @Nullable [] list) throws IOException {
    addRun(repetitions, NEW_LIST, 1);
    if (list == null || list.length == 0) {
      addRun(definitions, list == null ? NULL_LIST : EMPTY_LIST, 1);
      levels++;
    } else {
      addRun(repetitions, SAME_LIST, list.length - 1);
      addRun(definitions, VALUE, list.length);
      addValues(list);
      levels += list.length;
    }
    if (++rows == PAGE_ROWS || values.position() >= PAGE_BYTES) {
      endPage();
    }
  }

  long bufferedBytes() {
    return pages.getMemSize() + values.position();
  }

  void endPage() throws IOException {
    if (rows == 0) {
      return;
    }
    BytesInput page =
        BytesInput.concat(
            BytesInput.fromInt(repetitions.size()),
            BytesInput.from(repetitions),
            BytesInput.fromInt(definitions.size()),
            BytesInput.from(definitions),
            BytesInput.from(values.array(), 0, values.position()));
    pages.writePage(page, levels, rows, statistics(), Encoding.RLE, Encoding.RLE, Encoding.PLAIN);
    repetitions.reset();
    definitions.reset();
    values.clear();
    levels = 0;
    rows = 0;
    least = Double.POSITIVE_INFINITY;
    most = Double.NEGATIVE_INFINITY;
  }

  /** Without them, the page index would say that every value is null. */
  private Statistics<?> statistics() {
    Statistics<?> statistics = Statistics.createStats(type);
    statistics.incrementNumNulls(levels - values.position() / Double.BYTES);
    if (values.position() > 0) {
      statistics.updateStats(least);
      statistics.updateStats(most);
    }
    return statistics;
  }

  private void addValues(double[] list) {
    int end = values.position() + Double.BYTES * list.length;
    if (end > values.capacity()) {
      values =
          ByteBuffer.allocate(end + Math.min(end, PAGE_BYTES))
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(values.flip());
    }
    values.asDoubleBuffer().put(list);
    values.position(end);
    for (double value : list) {
      if (!(value >= least && value <= most)) { // Seldom, or for NaN.
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
  }

  /** A run of the RLE encoding: twice its length as a varint, and then the level. */
  private static void addRun(ByteArrayOutputStream runs, int level, int length) throws IOException {
    if (length > 0) {
      BytesUtils.writeUnsignedVarInt(2 * length, runs);
      runs.write(level);
    }
  }
}
