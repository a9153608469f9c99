package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.format.FormatException;
import org.fbsbl.job.InputForm;
import org.fbsbl.job.Packing;

/**
 * A recording, as its headers describe it.
 *
 * @param files those that it was read from, and that hold its samples
 * @param cutShort whether one of them ends before the headers say
 */
public record Recording(Set<Path> files, List<Stretch> stretches, boolean cutShort) {
  /** A file that describes itself. */
  public static Recording read(FileSystem fileSystem, Path file) throws IOException {
    if (InputForm.RADIO.claims(file)) {
      return SigMf.read(fileSystem, file);
    }
    Optional<Recording> flac = Flac.read(fileSystem, file);
    return flac.isPresent() ? flac.get() : Wav.read(fileSystem, file);
  }

  static Recording raw(FileStatus file, Packing.Raw raw) throws FormatException {
    Encoding encoding = SigMf.encoding(raw.datatype());
    long stride = (long) raw.channels() * encoding.bytes();
    return new Recording(
        Set.of(file.getPath()),
        List.of(
            new Stretch(
                new SampleSource.Interleaved(file.getPath(), 0, raw.channels(), encoding),
                file.getLen() / stride,
                raw.rateHz(),
                raw.centreHz(),
                0)),
        file.getLen() % stride != 0);
  }

  /** Recordings that were made together, as far as all of them reach. */
  static Recording sideBySide(List<Recording> parts) throws FormatException {
    List<Stretch> stretches = new ArrayList<>();
    int count = parts.stream().mapToInt(part -> part.stretches.size()).min().orElse(0);
    boolean cutShort =
        parts.stream().anyMatch(part -> part.cutShort || part.stretches.size() > count);
    for (int i = 0; i < count; i++) {
      int index = i;
      List<Stretch> all = parts.stream().map(part -> part.stretches.get(index)).toList();
      if (all.stream()
              .map(one -> List.of(one.rateHz(), one.centreHz(), one.source().isComplex()))
              .distinct()
              .count()
          > 1) {
        throw new FormatException(
            "the files of its channels differ in their sample rate, their centre frequency, or in"
                + " being complex");
      }
      long shortest = all.stream().mapToLong(Stretch::samples).min().orElseThrow();
      cutShort |= all.stream().anyMatch(one -> one.samples() > shortest);
      stretches.add(
          all.get(0)
              .from(
                  new SampleSource.SideBySide(all.stream().map(Stretch::source).toList()),
                  shortest));
    }
    return new Recording(
        parts.stream().flatMap(part -> part.files.stream()).collect(Collectors.toSet()),
        stretches,
        cutShort);
  }

  Recording inIqPairs() throws FormatException {
    if (stretches.stream().anyMatch(one -> one.source().isComplex() || one.channels() % 2 != 0)) {
      throw new FormatException(
          "recording.iq pairs real channels, but its channels are complex already, or odd in"
              + " number");
    }
    return new Recording(
        files,
        stretches.stream()
            .map(one -> one.from(new SampleSource.IqPairs(one.source()), one.samples()))
            .toList(),
        cutShort);
  }

  Recording with(Path file) {
    return new Recording(
        Stream.concat(files.stream(), Stream.of(file)).collect(Collectors.toSet()),
        stretches,
        cutShort);
  }
}
