package org.fbsbl.campaign;

/** Hears how a run is going. */
public interface RunListener {
  void warn(String message);

  /** Called about once a second, from another thread, and when the solving is done. */
  void progress(long solved, long rejected, long total);
}
