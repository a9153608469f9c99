package org.fbsbl.format;

import io.jhdf.HdfFile;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.DataSpaceMessage;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The numeric datasets of an HDF5 file. Those that MATLAB wrote get its shapes, and its sparse
 * form.
 */
final class Hdf5 {
  private static final Pattern NUMERIC_CLASS = Pattern.compile("double|single|logical|u?int\\d+");

  private final Path path;
  private final ArrayFile file;
  private final HdfFile hdf;

  /** The groups on the way from the root, which a member may link back to. */
  private final Set<Long> ancestors = new HashSet<>();

  private Hdf5(Path path, ArrayFile file) {
    this.path = path;
    this.file = file;
    hdf = new HdfFile(path);
    file.<Closeable>own(hdf::close);
  }

  static void load(Path path, ArrayFile file) throws IOException {
    Hdf5 reader = new Hdf5(path, file);
    reader.addMembers(reader.hdf.getAddress(), "");
  }

  private void addMembers(long group, String prefix) throws IOException {
    if (!ancestors.add(group)) {
      return;
    }
    for (Map.Entry<String, OptionalLong> member : Hdf5Links.of(header(group)).entrySet()) {
      String name = prefix + member.getKey();
      if (member.getValue().isEmpty()) {
        file.skip(name, "a link; name what it leads to");
      } else if (!member.getKey().startsWith("#")) { // #refs# is MATLAB's own.
        add(name, member.getValue().getAsLong());
      }
    }
    ancestors.remove(group);
  }

  /** A header that falls apart is damage. One that says what we do not know is only skipped. */
  private void add(String name, long address) throws IOException {
    Hdf5Header header = header(address);
    Optional<String> matlabClass = header.attribute("MATLAB_class").map(String::valueOf);
    Optional<Object> sparseRows = header.attribute("MATLAB_sparse");
    if (Hdf5Links.isGroup(header) && sparseRows.isEmpty()) {
      if (matlabClass.filter("function_handle"::equals).isPresent()) {
        file.skip(name, "a MATLAB function handle");
      } else {
        addMembers(address, name + (matlabClass.isEmpty() ? "/" : "."));
      }
      return;
    }
    try {
      if (sparseRows.isPresent()) {
        file.add(sparse(name, ((Number) sparseRows.get()).intValue(), Hdf5Links.of(header)));
      } else if (!header.has(DataSpaceMessage.MESSAGE_TYPE)) {
        file.skip(name, "a named type");
      } else if (matlabClass.filter(NUMERIC_CLASS.asMatchPredicate().negate()).isPresent()) {
        file.skip(name, "a MATLAB " + matlabClass.get() + " array");
      } else if (header.attribute("MATLAB_empty").isPresent()) {
        file.skip(name, "empty");
      } else {
        file.add(Hdf5Dataset.open(name, header, matlabClass.isPresent(), path));
      }
    } catch (FormatException | HdfException | ArithmeticException e) {
      file.skip(name, String.valueOf(e.getMessage()));
    }
  }

  private StoredArray sparse(String name, int rows, Map<String, OptionalLong> parts)
      throws IOException {
    Tensor data = part(parts, "data");
    return IndexedArray.sparse(
        name, rows, part(parts, "jc").re(), part(parts, "ir").re(), data.re(), data.im());
  }

  private Tensor part(Map<String, OptionalLong> parts, String name) throws IOException {
    OptionalLong address = parts.getOrDefault(name, OptionalLong.empty());
    return address.isPresent()
        ? Hdf5Dataset.open(name, header(address.getAsLong()), false, path).readAll()
        : new Tensor(new int[] {0}, false, new double[0], null);
  }

  private Hdf5Header header(long address) throws FormatException {
    return new Hdf5Header(hdf.getHdfBackingStorage(), address);
  }
}
