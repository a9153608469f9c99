package org.fbsbl.campaign.arrays;

import java.io.IOException;
import org.fbsbl.config.Limits;
import org.fbsbl.format.FormatException;
import org.fbsbl.format.StoredArray;
import org.fbsbl.format.Tensor;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** An array as a matrix for each frame, read in slabs of bounded size. */
final class FrameSource {
  private static final int SLAB_VALUES = 1 << 21;

  private final StoredArray array;
  private final Axes axes;
  private final int slabFrames;
  private @Nullable Tensor slab;
  private int slabStart;

  FrameSource(StoredArray array, Axes axes) throws FormatException {
    this.array = array;
    this.axes = axes;
    if (array.size() == 0) {
      throw new FormatException(array.describe() + " is empty");
    }
    Limits.require(
        "a frame's number of values in " + array.describe(),
        array.size() / frames(),
        Limits.FRAME_VALUES);
    slabFrames = (int) Math.max(1, SLAB_VALUES / (array.size() / frames()));
  }

  int frames() {
    return axes.frame() < 0 ? 1 : array.shape()[axes.frame()];
  }

  /** Fastest for frames in rising order. Without a frame axis, every frame gets the whole array. */
  Matrix matrix(int frame) throws IOException {
    return slabWith(frame).matrix(axes.frame(), frame - slabStart, axes.row(), axes.column());
  }

  /** The same entries row by row, from an array of 64-bit integers. */
  long[] whole(int frame) throws IOException {
    return slabWith(frame).wholeMatrix(axes.frame(), frame - slabStart, axes.row(), axes.column());
  }

  private Tensor slabWith(int frame) throws IOException {
    if (slab == null
        || (axes.frame() >= 0 && (frame < slabStart || frame >= slabStart + slabFrames))) {
      slabStart = frame;
      slab =
          axes.frame() < 0
              ? array.readAll()
              : array.read(axes.frame(), frame, Math.min(slabFrames, frames() - frame));
    }
    return slab;
  }
}
