package org.fbsbl.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** NumPy's zip of .npy files. A member is unpacked to a scratch file when it is first read. */
final class Npz implements StoredArray {
  private final ZipFile zip;
  private final ZipEntry entry;
  private final RawArray array;
  private boolean unpacked;

  private Npz(ZipFile zip, ZipEntry entry, RawArray array) {
    this.zip = zip;
    this.entry = entry;
    this.array = array;
  }

  static void load(Path path, ArrayFile file) throws IOException {
    ZipFile zip = file.own(new ZipFile(path.toFile()));
    for (ZipEntry entry : Collections.list(zip.entries())) {
      String name = entry.getName().replaceFirst("\\.npy$", "");
      long length = Math.min(entry.getSize(), FormatException.MAX_INFLATION * Files.size(path));
      try (InputStream in = zip.getInputStream(entry)) {
        file.add(new Npz(zip, entry, Npy.describe(in, length, name, file.scratchFile())));
      } catch (FormatException e) {
        copy(zip, entry, OutputStream.nullOutputStream()); // Damage is not a kind to skip.
        file.skip(name, String.valueOf(e.getMessage()));
      }
    }
  }

  @Override
  public String name() {
    return array.name();
  }

  @Override
  public int[] shape() {
    return array.shape();
  }

  @Override
  public boolean isComplex() {
    return array.isComplex();
  }

  @Override
  public Precision precision() {
    return array.precision();
  }

  @Override
  public Tensor read(int axis, int first, int count) throws IOException {
    if (!unpacked) {
      unpacked = FormatException.guard(this::unpack);
    }
    return array.read(axis, first, count);
  }

  private boolean unpack() throws IOException {
    try (OutputStream out = Files.newOutputStream(array.file())) {
      copy(zip, entry, out);
    }
    return true;
  }

  /** No further than the stated size, and against the stated checksum, which ZipFile ignores. */
  private static void copy(ZipFile zip, ZipEntry entry, OutputStream out) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      byte[] buffer = new byte[1 << 16];
      for (long left = entry.getSize(); left > 0 && in.available() > 0; left -= buffer.length) {
        out.write(buffer, 0, in.readNBytes(buffer, 0, (int) Math.min(left, buffer.length)));
      }
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw new FormatException("it is damaged: " + entry.getName() + " fails its checksum");
      }
    }
  }
}
