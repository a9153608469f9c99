package org.fbsbl.solver.core;

import org.fbsbl.linalg.GramMemo;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** A block that holds its own whitened columns, as it is off the grid or the noise has a shape. */
public class ExplicitAtom implements Atom {
  private final Problem problem;
  private final int block;
  private final Matrix signature;
  private final Matrix columns;
  private final @Nullable Matrix[] matched;

  /** {@code columns} are scaled and rotated as the block's are in the basis. */
  public ExplicitAtom(Problem problem, int block, Matrix columns) {
    this.problem = problem;
    this.block = block;
    signature = columns;
    this.columns = problem.noise().shape().whiten(columns);
    matched = new Matrix[problem.lanes().size()];
  }

  @Override
  public final int block() {
    return block;
  }

  @Override
  public final int size() {
    return columns.columns();
  }

  @Override
  public final Matrix columns() {
    return columns;
  }

  @Override
  public final Matrix signature() {
    return signature;
  }

  @Override
  public final Matrix gram() {
    return columns.gram();
  }

  @Override
  public final int rank() {
    return problem.basis().rank(block);
  }

  @Override
  public final Matrix matched(int lane) {
    Matrix product = matched[lane];
    if (product == null) {
      product = columns.adjointTimes(problem.lanes().get(lane).data());
      matched[lane] = product;
    }
    return product.copy();
  }

  @Override
  public Matrix gramWith(Support support) {
    return GramMemo.products(support.parts(), columns);
  }

  @Override
  public Matrix gramOf(Support support) {
    return problem.gramMemo("columns").of(support.parts());
  }
}
