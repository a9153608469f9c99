package org.fbsbl.job;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.fbsbl.model.RecordingNeeds;
import org.jspecify.annotations.Nullable;

/**
 * What a job's input is made of, by the names of its files. A frame table among them makes it a
 * table.
 */
public enum InputForm {
  TABLE("parquet|parq|pq"),
  SOUND("wav|wave|rf64|bwf|flac"),
  RADIO("sigmf-meta|sigmf-collection|sigmf|sigmf\\.(gz|xz|zip)"),
  ARRAYS("mat|npy|npz|h5|hdf5");

  private static final byte[] PARQUET = {'P', 'A', 'R', '1'};

  private final Pattern names;

  InputForm(String extensions) {
    names = Pattern.compile("(?is).*\\.(" + extensions + ")");
  }

  public boolean claims(Path file) {
    return names.matcher(file.getName()).matches();
  }

  /** By its name, or else by its first bytes, as Hive gives its files no extension. */
  public static boolean isTable(FileSystem fileSystem, Path file) throws IOException {
    if (named(file).isPresent()) {
      return TABLE.claims(file);
    }
    try (InputStream in = fileSystem.open(file)) {
      return Arrays.equals(in.readNBytes(PARQUET.length), PARQUET);
    }
  }

  /**
   * Empty if no file tells. Files of a {@link ForeignFormat} alone are refused, before any key of
   * the model is; what else is wrong with an input is said when it is listed.
   *
   * @param anyName whether a file that is named alone is a recording, whatever it is called
   */
  static Optional<InputForm> of(Storage storage, Path input, boolean anyName) {
    Set<InputForm> found = EnumSet.noneOf(InputForm.class);
    List<String> foreign = new ArrayList<>();
    try {
      FileSystem fileSystem = storage.fileSystem(input);
      if (named(input).isPresent() && !fileSystem.exists(input)) {
        return named(input);
      }
      collect(
          fileSystem,
          fileSystem.exists(input)
              ? new FileStatus[] {fileSystem.getFileStatus(input)}
              : fileSystem.globStatus(input),
          found,
          foreign);
    } catch (IOException | IllegalArgumentException unlisted) {
      return Optional.empty();
    }
    if (found.isEmpty() && foreign.stream().anyMatch(InputForm::isFlac)) {
      return Optional.of(SOUND);
    }
    if (found.isEmpty()
        && !foreign.isEmpty()
        && !(anyName && foreign.get(0).equals(input.getName()))) {
      throw ForeignFormat.of(foreign.get(0)).orElseThrow().refusal(foreign.get(0));
    }
    return found.stream().findFirst();
  }

  public RecordingNeeds.Medium medium() {
    return switch (this) {
      case SOUND -> RecordingNeeds.Medium.SOUND;
      case RADIO -> RecordingNeeds.Medium.RADIO;
      default -> RecordingNeeds.Medium.NONE;
    };
  }

  public static boolean isFlac(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(".flac");
  }

  public static Optional<InputForm> named(Path file) {
    return Arrays.stream(values()).filter(form -> form.claims(file)).findFirst();
  }

  private static void collect(
      FileSystem fileSystem,
      FileStatus @Nullable [] entries,
      Set<InputForm> found,
      List<String> foreign)
      throws IOException {
    for (int i = 0; entries != null && i < entries.length && !found.contains(TABLE); i++) {
      if (entries[i].isDirectory()) {
        collect(
            fileSystem,
            fileSystem.listStatus(entries[i].getPath(), path -> !Storage.isHidden(path)),
            found,
            foreign);
      } else {
        Path file = entries[i].getPath();
        if (isFlac(file.getName())) {
          foreign.add(file.getName()); // Up to 1.1.0 it lay beside any input, and must not decide.
        } else if (named(file).isPresent()
            || (!file.getName().endsWith(".sigmf-data") && isTable(fileSystem, file))) {
          found.add(named(file).orElse(TABLE));
        } else if (ForeignFormat.of(file.getName()).isPresent()) {
          foreign.add(file.getName());
        }
      }
    }
  }
}
