package org.fbsbl.solver.selection;

import java.util.Arrays;
import java.util.List;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.adaptive.DenseRival;
import org.fbsbl.solver.adaptive.FreeAtom;
import org.fbsbl.solver.adaptive.PositionFit;
import org.fbsbl.solver.adaptive.Search;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.dense.DenseFit;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.manifold.Location;

/**
 * The dense fit of a channel at an array: a profile over the delays, with a free weight for each
 * antenna. It costs what a channel without an array does.
 *
 * @param delays the dictionary down the rows
 */
record DenseMultipath(Antennas antennas, Design delays, SearchOptions options) {
  /** A few delays may do better than a profile, and then stand in for it. */
  DenseFit fit() {
    DenseRival profile = new DenseRival(options.steps().limit());
    Search search =
        new Search(antennas.apart(delays), options.withCounts(0, Integer.MAX_VALUE), profile);
    ActiveSet set = search.run();
    return profile
        .against(search)
        .orElseGet(() -> new DenseFit(set, set.noisePrecision(), 0, true, search.value()));
  }

  /** With a column for every antenna, in the units of the frame. One that is left out has zeros. */
  Readout readout(DenseFit fit) {
    double[] scales =
        Arrays.stream(antennas.weights())
            .map(weight -> weight == 0 ? 0 : 1 / (weight * weight))
            .toArray();
    List<Location> places =
        fit.posterior() instanceof ActiveSet set
                && set.count() > 0
                && set.support().atom(0) instanceof FreeAtom
            ? PositionFit.of(List.of(set)).locations()
            : List.of();
    return Readout.of(fit.solution(0).at(places, List.of()))
        .times(
            antennas
                .weighting()
                .whiten(Matrix.identity(scales.length, false))
                .withColumnsScaled(scales));
  }
}
