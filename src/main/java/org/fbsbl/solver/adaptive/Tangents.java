package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Support;

/**
 * The products of some {@link FreeAtom}s' columns Ψ and slopes D. An atom's slopes lie together, by
 * direction. The structure of a manifold may save most of the work.
 *
 * @param overlap Ψᴴ D
 * @param gram Dᴴ D
 */
record Tangents(Matrix overlap, Matrix gram) {
  static Tangents of(Support support) {
    FreeAtom first = FreeAtom.of(support, 0);
    if (first.dirichlet() != null) {
      return Dirichlet.tangents(support);
    }
    return first.isSeparable() ? separable(support) : explicit(support);
  }

  private static Tangents explicit(Support support) {
    int taps = support.atom(0).size();
    int width = taps * (1 + FreeAtom.of(support, 0).position().length);
    Matrix products = products(support, "tangents", FreeAtom::tangent);
    int[] slopes = places(support, width, IntStream.range(taps, width).toArray());
    return new Tangents(
        Entries.at(products, places(support, width, IntStream.range(0, taps).toArray()), slopes),
        Entries.at(products, slopes, slopes));
  }

  /** (b ⊗ a)ᴴ (d ⊗ c) = (bᴴ d)(aᴴ c). The first slope is that of a, and the others are b's. */
  private static Tangents separable(Support support) {
    int directions = FreeAtom.of(support, 0).position().length;
    Matrix down = products(support, "down", atom -> atom.factors().down());
    Matrix across = products(support, "across", atom -> atom.factors().across());
    int[] downSlopes =
        places(support, 2, IntStream.range(0, directions).map(i -> i == 0 ? 1 : 0).toArray());
    int[] acrossSlopes = places(support, directions, IntStream.range(0, directions).toArray());
    return new Tangents(
        Entries.timesAt(
            Entries.at(down, places(support, 2, 0), downSlopes),
            across,
            places(support, directions, 0),
            acrossSlopes),
        Entries.timesAt(
            Entries.at(down, downSlopes, downSlopes), across, acrossSlopes, acrossSlopes));
  }

  private static Matrix products(Support support, String kind, Function<FreeAtom, Matrix> part) {
    List<Matrix> parts = new ArrayList<>(support.count());
    for (int member = 0; member < support.count(); member++) {
      parts.add(part.apply(FreeAtom.of(support, member)));
    }
    return support.problem().gramMemo(kind).of(parts);
  }

  /** Where the same few columns of every member lie among all, if each has so many. */
  private static int[] places(Support support, int width, int... columns) {
    int[] places = new int[support.count() * columns.length];
    for (int i = 0; i < places.length; i++) {
      places[i] = i / columns.length * width + columns[i % columns.length];
    }
    return places;
  }
}
