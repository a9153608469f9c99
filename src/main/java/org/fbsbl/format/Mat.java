package org.fbsbl.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntToDoubleFunction;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** MATLAB's files: versions 5 to 7 through MFL, and 7.3, which is HDF5. */
final class Mat {
  private static final int LARGEST_IN_HEAP = 1 << 22;

  private Mat() {}

  static void load(Path path, ArrayFile file) throws IOException {
    String start;
    try (InputStream in = Files.newInputStream(path)) {
      start = new String(in.readNBytes(128), StandardCharsets.ISO_8859_1);
    }
    if (start.startsWith("MATLAB 7.3")) {
      Hdf5.load(path, file);
    } else if (start.endsWith("IM") || start.endsWith("MI")) {
      try (Source source = Sources.openStreamingFile(path.toFile())) {
        AtomicBoolean leftOut = new AtomicBoolean();
        Mat5.newReader(source)
            .setBufferAllocator(new ScratchBuffers(file, Files.size(path)))
            .setEntryFilter(
                header -> {
                  boolean logicalSparse =
                      header.isLogical() && header.getType() == MatlabType.Sparse;
                  leftOut.compareAndSet(false, logicalSparse);
                  return !logicalSparse;
                })
            .readMat()
            .getEntries()
            .forEach(entry -> add(entry.getName(), entry.getValue(), file));
        if (leftOut.get()) {
          MatLogicalSparse.load(
              path, start.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN, file);
        }
      }
    } else {
      throw new FormatException(
          "it is not a MAT file of version 5 to 7.3; in MATLAB or Octave, save it with -v7");
    }
  }

  private static void add(String name, Array value, ArrayFile file) {
    if (value instanceof Sparse sparse) {
      int rows = sparse.getNumRows();
      IntToDoubleFunction im =
          sparse.isComplex()
              ? index -> sparse.getImaginaryDouble(index % rows, index / rows)
              : null;
      file.add(
          new IndexedArray(
              name,
              value.getDimensions(),
              index -> sparse.getDouble(index % rows, index / rows),
              im));
    } else if (value instanceof us.hebi.matlab.mat.types.Matrix dense) {
      file.add(
          new IndexedArray(
              name,
              value.getDimensions(),
              dense::getDouble,
              dense.isComplex() ? dense::getImaginaryDouble : null));
    } else if (value instanceof Struct struct && struct.getNumElements() == 1) {
      struct.getFieldNames().forEach(field -> add(name + "." + field, struct.get(field), file));
    } else {
      file.skip(name, "a MATLAB " + value.getType() + " array");
    }
  }

  /** Keeps large variables out of the heap, and refuses sizes that the file cannot hold. */
  private record ScratchBuffers(ArrayFile file, long fileBytes) implements BufferAllocator {
    @Override
    public ByteBuffer allocate(int bytes) {
      if (bytes < 0 || bytes > FormatException.MAX_INFLATION * fileBytes) {
        throw new IllegalArgumentException(
            "a header claims "
                + Integer.toUnsignedLong(bytes)
                + " bytes, more than the file can hold");
      }
      if (bytes <= LARGEST_IN_HEAP) {
        return ByteBuffer.allocate(bytes);
      }
      try (FileChannel channel =
          FileChannel.open(file.scratchFile(), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
        return channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void release(ByteBuffer buffer) {
      // The garbage collector does.
    }
  }
}
