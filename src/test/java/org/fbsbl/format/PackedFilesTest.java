package org.fbsbl.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fbsbl.format.Hdf5Test.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** The MAT v5 and .npz files, which pack several variables. */
class PackedFilesTest {
  /** After the file's header, a variable's tag, and the tag of its flags. */
  private static final int FIRST_CLASS = 128 + 8 + 8;

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(ints = {Deflater.NO_COMPRESSION, Deflater.BEST_SPEED})
  void matIntegersOf64BitsStayExact(int level) throws IOException {
    Matrix wide = Mat5.newMatrix(1, 2, MatlabType.UInt64);
    wide.setLong(0, -1);
    wide.setLong(1, (1L << 53) + 1);
    Path file =
        save(
            Mat5.newMatFile()
                .addArray("s", Mat5.newStruct().set("note", Mat5.newString("a")).set("t", wide)),
            level);

    assertThat(read(file, "s.t").whole()).containsExactly(-1, (1L << 53) + 1);
    assertThat(read(file, "s.t").re()).containsExactly(0x1p64, 0x1p53);
  }

  @ParameterizedTest
  @CsvSource({"1, cell array", "16, function handle", "18, object"})
  void aMatVariableOfAnotherKindIsSteppedOver(byte kind, String why) throws IOException {
    Path file =
        save(
            Mat5.newMatFile().addArray("odd", Mat5.newScalar(1)).addArray("Y", Mat5.newScalar(2)),
            Deflater.NO_COMPRESSION);
    byte[] bytes = Files.readAllBytes(file);
    bytes[FIRST_CLASS] = kind;
    Files.write(file, bytes);

    assertThat(read(file, "Y").re()).containsExactly(2);
    assertThatThrownBy(() -> read(file, "odd")).hasMessage("odd cannot be read: a MATLAB " + why);
  }

  @Test
  void aCompressedMatVariableIsHeldToItsChecksum() throws IOException {
    Path file = save(Mat5.newMatFile().addArray("Y", Mat5.newScalar(2)), Deflater.BEST_SPEED);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 1] ^= 1;
    Files.write(file, bytes);

    assertThatThrownBy(() -> read(file, "Y")).hasMessageContaining("it is damaged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"NUMPY", "data"})
  void anNpzMemberIsHeldToItsChecksum(String place) throws IOException {
    Path file = folder.resolve("a.npz");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.setLevel(Deflater.NO_COMPRESSION);
      zip.putNextEntry(new ZipEntry("Y.npy"));
      zip.write(Npy.header("|u1", 4));
      zip.write("data".getBytes(StandardCharsets.US_ASCII));
    }
    assertThat(read(file, "Y").re()).containsExactly('d', 'a', 't', 'a');
    byte[] bytes = Files.readAllBytes(file);
    bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf(place)] ^= 1;
    Files.write(file, bytes);

    assertThatThrownBy(() -> read(file, "Y")).hasMessageContaining("it is damaged");
  }

  private Path save(MatFile variables, int level) throws IOException {
    Path file = folder.resolve("a.mat");
    try (Sink sink = Sinks.newStreamingFile(file.toFile())) {
      Mat5.newWriter(sink).setDeflateLevel(level).writeMat(variables);
    }
    return file;
  }
}
