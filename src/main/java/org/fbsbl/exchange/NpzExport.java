package org.fbsbl.exchange;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.sql.Row;
import org.fbsbl.format.Npy;

/** One .npy for each field. The rows go by once, so each array waits in a scratch file. */
final class NpzExport {
  private static final Charset UTF_32 = Charset.forName("UTF-32LE");

  private NpzExport() {}

  static void write(Arrangement table, OutputStream out) throws IOException {
    Path scratch = Files.createTempDirectory("fbsbl");
    try {
      spool(table, scratch);
      ZipOutputStream zip = new ZipOutputStream(out);
      zip.setLevel(Deflater.BEST_SPEED);
      List<String> names = table.names(name -> name.replaceAll("[/\\\\\\p{Cntrl}]", "_"));
      for (int i = 0; i < names.size(); i++) {
        Field field = table.fields().get(i);
        zip.putNextEntry(new ZipEntry(names.get(i) + ".npy"));
        zip.write(
            field.isList()
                ? Npy.header(type(field), table.frames(), field.width())
                : Npy.header(type(field), table.frames()));
        Files.copy(scratch.resolve(String.valueOf(i)), zip);
      }
      zip.finish();
    } finally {
      org.apache.hadoop.fs.FileUtil.fullyDelete(scratch.toFile());
    }
  }

  private static void spool(Arrangement table, Path scratch) throws IOException {
    List<OutputStream> arrays = new ArrayList<>();
    try {
      for (int i = 0; i < table.fields().size(); i++) {
        arrays.add(
            new BufferedOutputStream(Files.newOutputStream(scratch.resolve(String.valueOf(i)))));
      }
      for (Iterator<Row> rows = table.rows().toLocalIterator(); rows.hasNext(); ) {
        Row row = rows.next();
        for (int i = 0; i < arrays.size(); i++) {
          arrays.get(i).write(bytes(table.fields().get(i), row));
        }
      }
    } finally {
      for (OutputStream array : arrays) {
        array.close();
      }
    }
  }

  private static String type(Field field) {
    return switch (field.kind()) {
      case BOOLEAN -> "|b1";
      case INTEGER -> "<i8";
      case REAL, REAL_LIST -> "<f8";
      case COMPLEX_LIST -> "<c16";
      case TEXT -> "<U" + Math.max(1, field.width());
    };
  }

  @SuppressWarnings("ByteBufferBackingArray") // The buffer is freshly allocated.
  private static byte[] bytes(Field field, Row row) {
    return switch (field.kind()) {
      case BOOLEAN -> new byte[] {(byte) (row.getBoolean(field.column()) ? 1 : 0)};
      case INTEGER -> buffer(1).putLong(row.getLong(field.column())).array();
      case REAL, REAL_LIST -> interleave(field.re(row));
      case COMPLEX_LIST -> interleave(field.re(row), field.im(row));
      case TEXT -> Arrays.copyOf(field.text(row).getBytes(UTF_32), 4 * Math.max(1, field.width()));
    };
  }

  @SuppressWarnings("ByteBufferBackingArray") // As above.
  private static byte[] interleave(double[]... parts) {
    ByteBuffer bytes = buffer(parts.length * parts[0].length);
    for (int i = 0; i < parts[0].length; i++) {
      for (double[] part : parts) {
        bytes.putDouble(part[i]);
      }
    }
    return bytes.array();
  }

  private static ByteBuffer buffer(int numbers) {
    return ByteBuffer.allocate(Double.BYTES * numbers).order(ByteOrder.LITTLE_ENDIAN);
  }
}
