package org.fbsbl.job;

/** What a job reads its frames from. */
public sealed interface Origin {
  /** Frame tables in Parquet. */
  record Table() implements Origin {}

  /** MATLAB, NumPy or HDF5 files. */
  record ArrayFiles(ArrayLayout layout) implements Origin {}

  /** WAV or SigMF files. */
  record Recordings(InputForm form, Framing framing) implements Origin {}
}
