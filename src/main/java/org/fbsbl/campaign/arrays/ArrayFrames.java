package org.fbsbl.campaign.arrays;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.fbsbl.format.ArrayFile;
import org.fbsbl.format.StoredArray;
import org.fbsbl.job.ArrayLayout;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.spark.FrameRows;

/** The frames of one open array file, as the cells of a frame table. */
public final class ArrayFrames {
  private final FrameSource data;
  private final List<ColumnSource> extras = new ArrayList<>();

  /** doubles tells the columns that must be of doubles, whatever the file has. */
  public ArrayFrames(ArrayFile file, String name, ArrayLayout layout, Predicate<String> doubles)
      throws IOException {
    List<String> aside =
        layout.columns().values().stream().map(source -> source.split(":", 2)[0]).toList();
    StoredArray array =
        layout.variable() == null
            ? file.only(aside, layout::choosing)
            : file.named(layout.variable());
    data =
        new FrameSource(array, Axes.of(array, axesOf(array, name, layout.axes()), layout::naming));
    for (String column : layout.columns().keySet()) {
      extras.add(new ColumnSource(column, file, layout, data.frames(), doubles.test(column)));
    }
  }

  public int count() {
    return data.frames();
  }

  public Matrix y(int frame) throws IOException {
    return data.matrix(frame);
  }

  /** Those of y, and then the further columns. */
  public List<FrameRows.Cell> cells(int frame) throws IOException {
    List<FrameRows.Cell> cells = new ArrayList<>(FrameRows.cells(FlatMatrix.of("y", y(frame))));
    for (ColumnSource extra : extras) {
      cells.addAll(extra.cells(frame));
    }
    return cells;
  }

  /** The columns whose integers have lost digits so far. */
  public List<String> rounded() {
    return extras.stream().filter(ColumnSource::rounded).map(ColumnSource::name).toList();
  }

  /** MATLAB drops a last axis of length 1, as in a file that holds a single frame. */
  private static List<String> axesOf(StoredArray array, String file, List<String> axes) {
    boolean dropped =
        file.toLowerCase(Locale.ROOT).endsWith(".mat")
            && axes.size() == array.shape().length + 1
            && !axes.get(axes.size() - 1).equalsIgnoreCase("row");
    return dropped ? axes.subList(0, axes.size() - 1) : axes;
  }
}
