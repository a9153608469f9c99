package org.fbsbl.solver;

import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** A block of the dictionary. Its products are looked up, so they cost nothing in N. */
final class GridAtom implements Atom {
  private final Problem problem;
  private final Basis basis;
  private final int block;
  private @Nullable GramColumns gramColumns;

  GridAtom(Problem problem, int block) {
    this.problem = problem;
    this.block = block;
    basis = problem.basis();
  }

  @Override
  public int block() {
    return block;
  }

  @Override
  public int size() {
    return basis.size(block);
  }

  @Override
  public Matrix columns() {
    return basis.columns(block);
  }

  @Override
  public double power(int column) {
    return basis.power(basis.start(block) + column);
  }

  @Override
  public Matrix matched(int lane) {
    return problem.matched(lane).rowRange(basis.start(block), size());
  }

  /** Read from the members' Gram columns: a mere candidate never needs its own. */
  @Override
  public Matrix gramWith(Support support) {
    Matrix gram = Matrix.zeros(support.width(), size(), basis.columns().isComplex());
    for (int member = 0; member < support.count(); member++) {
      Matrix panel = ((GridAtom) support.atom(member)).gram().columns();
      gram.setAdjointOfRows(support.offset(member), panel, basis.start(block));
    }
    return gram;
  }

  GramColumns gram() {
    if (gramColumns == null) {
      gramColumns = basis.gram(block);
    }
    return gramColumns;
  }
}
