package org.fbsbl.solver.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** An ordered list of atoms, and the products that depend on nothing else. Immutable. */
public final class Support {
  private final Problem problem;
  private final List<Atom> atoms;
  private final int[] offsets;
  private final @Nullable Matrix[] matched;
  private @Nullable Matrix columns;
  private @Nullable Matrix adjoint;
  private @Nullable Matrix gram;

  public Support(Problem problem, List<? extends Atom> atoms) {
    this.problem = problem;
    this.atoms = List.copyOf(atoms);
    matched = new Matrix[problem.lanes().size()];
    offsets = new int[atoms.size() + 1];
    for (int i = 0; i < atoms.size(); i++) {
      offsets[i + 1] = offsets[i] + atoms.get(i).size();
    }
  }

  /** Every block that is not all zeros. */
  public static Support ofAllBlocks(Problem problem) {
    return ofBlocks(
        problem,
        IntStream.range(0, problem.basis().blocks())
            .filter(block -> problem.basis().rank(block) > 0)
            .toArray());
  }

  public static Support ofBlocks(Problem problem, int[] blocks) {
    return new Support(problem, Arrays.stream(blocks).mapToObj(problem::atom).toList());
  }

  /** This very support, with its products, if every member stays. */
  public Support keeping(IntPredicate stays) {
    List<Atom> kept = IntStream.range(0, count()).filter(stays).mapToObj(this::atom).toList();
    return kept.size() == count() ? this : new Support(problem, kept);
  }

  public Support with(Atom atom) {
    List<Atom> more = new ArrayList<>(atoms);
    more.add(atom);
    return new Support(problem, more);
  }

  Support without(int member) {
    List<Atom> fewer = new ArrayList<>(atoms);
    fewer.remove(member);
    return new Support(problem, fewer);
  }

  public Problem problem() {
    return problem;
  }

  public List<Atom> atoms() {
    return atoms;
  }

  public Atom atom(int member) {
    return atoms.get(member);
  }

  public int count() {
    return atoms.size();
  }

  /** How many members lie in the wanted range. */
  public int listed() {
    int listed = 0;
    for (Atom atom : atoms) {
      listed += atom.isListed() ? 1 : 0;
    }
    return listed;
  }

  /** The number of columns. */
  public int width() {
    return offsets[count()];
  }

  /** A member's number of weights over all snapshots: the paper's d. */
  public int weights(int member) {
    return atom(member).size() * problem.snapshots();
  }

  /** A member's first column. */
  public int offset(int member) {
    return offsets[member];
  }

  /** The member for a block of the dictionary, or −1. */
  public int indexOf(int block) {
    for (int member = 0; member < count(); member++) {
      if (atom(member).block() == block) {
        return member;
      }
    }
    return -1;
  }

  /** One value for each column, from one for each member. */
  public double[] perColumn(double[] values, double factor) {
    double[] expanded = new double[width()];
    for (int member = 0; member < count(); member++) {
      Arrays.fill(expanded, offsets[member], offsets[member + 1], values[member] * factor);
    }
    return expanded;
  }

  /** Ψ_A. */
  public Matrix columns() {
    if (columns == null) {
      columns = Matrix.beside(problem.rows(), parts());
    }
    return columns;
  }

  /** Ψ_A, member by member. */
  public List<Matrix> parts() {
    List<Matrix> parts = new ArrayList<>(count());
    atoms.forEach(atom -> parts.add(atom.columns()));
    return parts;
  }

  /**
   * Takes Ψ_A X from some columns. For a single one, joining the parts would cost as much again.
   */
  void subtract(Matrix weights, Matrix from) {
    if (columns != null || weights.columns() > 1 || width() == count()) {
      from.addProduct(-1, columns(), weights);
      return;
    }
    for (int member = 0; member < count(); member++) {
      from.addProduct(
          -1, atom(member).columns(), weights.rowRange(offsets[member], atom(member).size()));
    }
  }

  /** Ψ_Aᴴ. */
  Matrix adjoint() {
    if (adjoint == null) {
      adjoint = columns().adjoint();
    }
    return adjoint;
  }

  /** Ψ_Aᴴ Ψ_A. */
  Matrix gram() {
    if (gram == null) {
      gram = count() == 0 ? Matrix.zeros(0, 0, false) : atom(0).gramOf(this);
    }
    return gram;
  }

  /** Ψ_Aᴴ Y. */
  public Matrix matched(int lane) {
    Matrix stacked = matched[lane];
    if (stacked == null) {
      stacked =
          Matrix.zeros(width(), problem.lanes().get(lane).data().columns(), problem.isComplex());
      for (int member = 0; member < count(); member++) {
        stacked.setBlock(offsets[member], 0, atom(member).matched(lane));
      }
      matched[lane] = stacked;
    }
    return stacked;
  }

  /** The same blocks for another form of the frame. */
  public Support in(Problem other) {
    return new Support(other, atoms.stream().map(atom -> atom.in(other)).toList());
  }

  /** Ψ_A before whitening. */
  public Matrix signatures() {
    return problem.noise().shape().isWhite()
        ? columns()
        : Matrix.beside(problem.frame().rows(), atoms.stream().map(Atom::signature).toList());
  }
}
