package org.fbsbl.format;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * The numeric datasets of an HDF5 file. Those that MATLAB wrote get its shapes, and its sparse
 * form.
 */
final class Hdf5 {
  private static final int MAX_DEPTH = 32;
  private static final Pattern NUMERIC_CLASS = Pattern.compile("double|single|logical|u?int\\d+");

  private final Path path;
  private final ArrayFile file;
  private final HdfFile hdf;

  private Hdf5(Path path, ArrayFile file) {
    this.path = path;
    this.file = file;
    hdf = new HdfFile(path);
    file.<Closeable>own(hdf::close);
  }

  static void load(Path path, ArrayFile file) throws IOException {
    Hdf5 reader = new Hdf5(path, file);
    reader.addChildren(reader.hdf, "", 0);
  }

  private void addChildren(Group group, String prefix, int depth) throws IOException {
    for (Node node : group) {
      String name = prefix + node.getName();
      if (node.isLink() || node.getName().startsWith("#") || depth > MAX_DEPTH) {
        continue; // Links may lead to other files, and #refs# is MATLAB's own.
      }
      Attribute matlabClass = node.getAttribute("MATLAB_class");
      try {
        if (node instanceof Group sparse && node.getAttribute("MATLAB_sparse") != null) {
          file.add(sparse(name, sparse));
        } else if (node instanceof Group inner) {
          addChildren(inner, name + (matlabClass == null ? "/" : "."), depth + 1);
        } else if (matlabClass != null
            && !NUMERIC_CLASS.matcher(String.valueOf(matlabClass.getData())).matches()) {
          file.skip(name, "a MATLAB " + matlabClass.getData() + " array");
        } else if (node.getAttribute("MATLAB_empty") != null) {
          file.skip(name, "empty");
        } else {
          file.add(dense(name, (Dataset) node, matlabClass != null));
        }
      } catch (FormatException e) {
        file.skip(name, String.valueOf(e.getMessage()));
      }
    }
  }

  private StoredArray dense(String name, Dataset dataset, boolean matlab) throws IOException {
    return Hdf5Dataset.open(name, dataset, matlab, path, hdf.getUserBlockSize());
  }

  private StoredArray sparse(String name, Group group) throws IOException {
    int rows = ((Number) group.getAttribute("MATLAB_sparse").getData()).intValue();
    Tensor data = part(group, "data");
    return IndexedArray.sparse(
        name, rows, part(group, "jc").re(), part(group, "ir").re(), data.re(), data.im());
  }

  private Tensor part(Group group, String name) throws IOException {
    return group.getChild(name) instanceof Dataset dataset
        ? dense(name, dataset, false).readAll()
        : new Tensor(new int[] {0}, false, new double[0], null);
  }
}
