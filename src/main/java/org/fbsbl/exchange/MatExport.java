package org.fbsbl.exchange;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.fbsbl.config.UsageException;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;

/** One variable for each field, with a row for each frame. MAT v5 is built in memory. */
final class MatExport {
  private static final double MAX_BYTES = 2e9;
  private static final int MAX_NAME = 58;

  private MatExport() {}

  static void write(Arrangement table, OutputStream out) throws IOException {
    double bytes =
        table.fields().stream()
            .mapToDouble(
                field ->
                    16.0
                        * (double) table.frames()
                        * (field.isList()
                            ? field.width()
                            : field.kind() == Field.Kind.TEXT ? 16 + field.width() : 1))
            .sum();
    if (bytes > Math.min(MAX_BYTES, 0.8 * (double) Runtime.getRuntime().maxMemory())) {
      throw new UsageException(
          String.format(
              Locale.ROOT,
              "the estimates take about %.1f GB, too much for a .mat file; export to .npz or .csv,"
                  + " or use MATLAB's parquetread",
              bytes / 1e9));
    }
    List<Array> arrays =
        table.fields().stream().map(field -> allocate(field, (int) table.frames())).toList();
    int frame = 0;
    for (Iterator<Row> rows = table.rows().toLocalIterator(); rows.hasNext(); frame++) {
      Row row = rows.next();
      for (int i = 0; i < arrays.size(); i++) {
        fill(arrays.get(i), frame, table.fields().get(i), row);
      }
    }
    List<String> names = table.names(MatExport::identifier);
    try (MatFile file = Mat5.newMatFile();
        us.hebi.matlab.mat.types.Sink sink = Sinks.wrapNonSeeking(out)) {
      IntStream.range(0, names.size()).forEach(i -> file.addArray(names.get(i), arrays.get(i)));
      Mat5.newWriter(sink).setDeflateLevel(0).writeMat(file); // Compression would have to seek.
    }
  }

  private static Array allocate(Field field, int frames) {
    return switch (field.kind()) {
      case BOOLEAN -> Mat5.newLogical(frames, 1);
      case INTEGER -> Mat5.newMatrix(frames, 1, MatlabType.Int64);
      case REAL -> Mat5.newMatrix(frames, 1);
      case REAL_LIST -> Mat5.newMatrix(frames, field.width());
      case COMPLEX_LIST -> Mat5.newComplex(frames, field.width());
      case TEXT -> Mat5.newCell(frames, 1);
    };
  }

  private static void fill(Array array, int frame, Field field, Row row) {
    switch (field.kind()) {
      case BOOLEAN -> ((Matrix) array).setBoolean(frame, row.getBoolean(field.column()));
      case INTEGER -> ((Matrix) array).setLong(frame, row.getLong(field.column()));
      case TEXT -> ((Cell) array).set(frame, Mat5.newString(field.text(row)));
      case REAL, REAL_LIST, COMPLEX_LIST -> {
        double[] re = field.re(row);
        double[] im = field.kind() == Field.Kind.COMPLEX_LIST ? field.im(row) : new double[0];
        IntStream.range(0, re.length).forEach(j -> ((Matrix) array).setDouble(frame, j, re[j]));
        IntStream.range(0, im.length)
            .forEach(j -> ((Matrix) array).setImaginaryDouble(frame, j, im[j]));
      }
    }
  }

  private static String identifier(String name) {
    String plain = name.replaceAll("\\W", "_").replaceFirst("^(?![a-zA-Z])", "x");
    return plain.substring(0, Math.min(MAX_NAME, plain.length()));
  }
}
