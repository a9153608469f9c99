package org.fbsbl.solver.core;

import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.dictionary.Basis;
import org.fbsbl.solver.dictionary.GramColumns;
import org.jspecify.annotations.Nullable;

/**
 * A block of the dictionary, in white noise. Its products are looked up, so they cost nothing in N.
 */
public final class GridAtom implements Atom {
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
    return gramColumns == null ? basis.columns(block) : gramColumns.own();
  }

  @Override
  public Matrix gram() {
    Matrix gram = Matrix.zeros(size(), size(), basis.operator().isComplex());
    for (int i = 0; i < size(); i++) {
      gram.set(i, i, basis.power(basis.start(block) + i), 0);
    }
    return gram;
  }

  @Override
  public int rank() {
    return basis.rank(block);
  }

  @Override
  public Matrix matched(int lane) {
    return problem.matched(lane).rowRange(basis.start(block), size());
  }

  /** Read from the members' Gram columns: a mere candidate never needs its own. */
  @Override
  public Matrix gramWith(Support support) {
    Matrix gram = Matrix.zeros(support.width(), size(), basis.operator().isComplex());
    for (int member = 0; member < support.count(); member++) {
      Matrix panel = ((GridAtom) support.atom(member)).gramColumns().columns();
      gram.setAdjointOfRows(support.offset(member), panel, basis.start(block));
    }
    return gram;
  }

  @Override
  public Matrix gramOf(Support support) {
    int[] columns = new int[support.width()];
    for (int member = 0; member < support.count(); member++) {
      for (int i = 0; i < support.atom(member).size(); i++) {
        columns[support.offset(member) + i] = basis.start(support.atom(member).block()) + i;
      }
    }
    Matrix gram = Matrix.zeros(columns.length, columns.length, basis.operator().isComplex());
    for (int member = 0; member < support.count(); member++) {
      Entries.copyRows(
          ((GridAtom) support.atom(member)).gramColumns().columns(),
          columns,
          gram,
          support.offset(member));
    }
    return gram;
  }

  public GramColumns gramColumns() {
    if (gramColumns == null) {
      gramColumns = basis.gram(block);
    }
    return gramColumns;
  }
}
