package org.fbsbl.format;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The numeric arrays of one file, whatever its format. Close it to free its scratch files. */
public final class ArrayFile implements Closeable {
  public static final List<String> EXTENSIONS =
      List.of("npy", "npz", "mat", "h5", "hdf5", "csv", "tsv", "txt");

  private final List<StoredArray> arrays = new ArrayList<>();
  private final Map<String, String> unreadable = new LinkedHashMap<>();
  private final Deque<Closeable> resources = new ArrayDeque<>();

  private ArrayFile() {}

  public static boolean isKnown(String name) {
    return EXTENSIONS.contains(extension(name));
  }

  public static ArrayFile open(Path path) throws IOException {
    ArrayFile file = new ArrayFile();
    try {
      FormatException.guard(() -> file.load(path));
      return file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  private ArrayFile load(Path path) throws IOException {
    switch (extension(path.getFileName().toString())) {
      case "npy" -> add(Npy.open(path, "array"));
      case "npz" -> Npz.load(path, this);
      case "h5", "hdf5" -> Hdf5.load(path, this);
      case "mat" -> Mat.load(path, this);
      case "csv", "tsv", "txt" -> add(Csv.convert(path, scratchFile(), scratchFile()));
      default ->
          throw new FormatException(
              "its type is not known; expected ." + String.join(", .", EXTENSIONS));
    }
    return this;
  }

  /**
   * The array of a name. A field of a struct is s.field, and a dataset in a group is group/name.
   */
  public StoredArray named(String name) throws FormatException {
    for (StoredArray array : arrays) {
      if (comparable(array.name()).equals(comparable(name))) {
        return array;
      }
    }
    for (Map.Entry<String, String> skipped : unreadable.entrySet()) {
      if (comparable(skipped.getKey()).equals(comparable(name))) {
        throw new FormatException(name + " cannot be read: " + skipped.getValue());
      }
    }
    throw new FormatException("it has no numeric array " + name + ". " + contents());
  }

  /**
   * The one array with more than one entry, those of some names aside. One that cannot be read is a
   * rival unless a readable one is larger.
   *
   * @param howToChoose what to tell the user, given a candidate's name, if there are several
   */
  public StoredArray only(Collection<String> aside, UnaryOperator<String> howToChoose)
      throws FormatException {
    List<StoredArray> others =
        arrays.stream()
            .filter(
                array ->
                    aside.stream()
                        .noneMatch(name -> comparable(name).equals(comparable(array.name()))))
            .toList();
    double mostReadable =
        others.stream()
            .filter(array -> !(array instanceof RefusedArray))
            .mapToDouble(StoredArray::size)
            .max()
            .orElse(0);
    List<StoredArray> candidates =
        others.size() == 1
            ? others
            : others.stream()
                .filter(array -> array.size() > 1)
                .filter(array -> !(array instanceof RefusedArray) || array.size() >= mostReadable)
                .toList();
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    String largest =
        candidates.stream()
            .max(Comparator.comparingDouble(StoredArray::size))
            .map(StoredArray::name)
            .orElse("");
    throw new FormatException(
        candidates.isEmpty()
            ? "it has no numeric array. " + contents()
            : "it has several arrays. " + contents() + " " + howToChoose.apply(largest));
  }

  @Override
  public void close() throws IOException {
    while (!resources.isEmpty()) {
      resources.pop().close();
    }
  }

  void add(StoredArray array) {
    arrays.add(array);
  }

  void skip(String name, String why) {
    unreadable.put(name, why);
  }

  <T extends Closeable> T own(T resource) {
    resources.push(resource);
    return resource;
  }

  Path scratchFile() throws IOException {
    Path scratch = Files.createTempFile("fbsbl", ".raw");
    resources.push(() -> Files.deleteIfExists(scratch));
    return scratch;
  }

  private String contents() {
    Stream<String> skipped =
        unreadable.entrySet().stream()
            .map(entry -> entry.getKey() + " (unreadable: " + entry.getValue() + ")");
    String listed =
        Stream.concat(arrays.stream().map(StoredArray::describe), skipped)
            .limit(40)
            .collect(Collectors.joining(", "));
    return "It holds " + (listed.isEmpty() ? "nothing" : listed) + ".";
  }

  private static String comparable(String name) {
    return name.replaceFirst("^/", "").replace('/', '.');
  }

  private static String extension(String name) {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }
}
