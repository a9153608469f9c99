package org.fbsbl.spark;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.LongAccumulator;
import org.fbsbl.linalg.Blas;

/** What the executors have done, as of their last finished task. Spark's UI shows the counts. */
public final class Progress implements Serializable {
  private static final long serialVersionUID = 1;

  private final LongAccumulator solved;
  private final LongAccumulator rejected;
  private final CollectionAccumulator<String> blas;
  private final CollectionAccumulator<String> slow;

  public Progress(SparkContext context) {
    solved = context.longAccumulator("frames solved");
    rejected = context.longAccumulator("frames rejected");
    blas = context.collectionAccumulator();
    slow = context.collectionAccumulator();
  }

  public long solved() {
    return solved.sum();
  }

  public long rejected() {
    return rejected.sum();
  }

  /** The implementations that the executors used. */
  public Set<String> blas() {
    return new TreeSet<>(blas.value());
  }

  /**
   * The frames that take long: in local mode at once, and on a cluster once their task has ended.
   */
  public List<String> slowFrames() {
    return Stream.concat(SlowFrames.runningFor(SlowFrames.LONG), slow.value().stream()).toList();
  }

  void noteSlow(String frame) {
    slow.add(frame);
  }

  void noteBlas() {
    blas.add(Blas.name());
  }

  void count(Outcome outcome) {
    (outcome instanceof Outcome.Solved ? solved : rejected).add(1L);
  }
}
