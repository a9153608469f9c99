package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.manifold.Continuum;

/**
 * Members that lie close and carry one waveform. They may be one source whose wavefront is curved,
 * which the search fits with several, as a smooth error does not pass for noise.
 */
public final class Clusters {
  /** What a curved wavefront leaves beside its source is at least 12 dB weaker. */
  private static final double FAINT = 0.063;

  /** The share of a waveform's energy that another must explain for it to count as a copy. */
  private static final double COHERENT = 0.8;

  // In units of the manifold's resolution.
  private static final double SPREAD = 2;
  private static final double GUARD = 1;

  private final ActiveSet set;
  private final Support support;
  private final Continuum continuum;
  private final double[] resolution;
  private final Matrix waveforms;
  private final int[] byPower;

  /**
   * With each curved wavefront as one source, if there is one. Faint members rejoin where they
   * were, and move nothing.
   */
  public static Optional<ActiveSet> merged(ActiveSet set, SearchOptions options) {
    Problem problem = set.support().problem();
    if (set.count() < 3 || !problem.design().isRefined() || set.support().width() > set.count()) {
      return Optional.empty();
    }
    Clusters clusters = new Clusters(set, problem.design().continuum().orElseThrow());
    return clusters
        .straightened()
        .map(
            sources -> {
              Objective objective = new Objective(problem, options.falseAlarm(), 0);
              ActiveSet merged = new Search(problem, options, null).polish(sources);
              for (Atom faint : clusters.faintBeside(merged)) {
                Addition addition = Addition.of(objective, merged, faint);
                merged = addition.profit() > 0 ? addition.apply() : merged;
              }
              return new RidgeFit(objective).converge(merged);
            });
  }

  private Clusters(ActiveSet set, Continuum continuum) {
    this.set = set;
    this.continuum = continuum;
    resolution = continuum.resolution();
    support = set.support();
    waveforms = set.weights().adjoint();
    double[] powers = new double[set.count()];
    Arrays.setAll(powers, member -> waveform(member).energy());
    byPower = Ranking.largest(powers, powers.length, member -> true);
  }

  /**
   * The strong sources alone, one atom for each, if three or more members make up a curved
   * wavefront.
   */
  private Optional<ActiveSet> straightened() {
    if (IntStream.range(0, set.count()).noneMatch(this::leadsThree)) {
      return Optional.empty();
    }
    boolean[] taken = new boolean[set.count()];
    boolean bent = false;
    ActiveSet sources = ActiveSet.empty(support.problem());
    for (int lead : byPower) {
      if (!taken[lead] && !isFaint(lead)) {
        int[] cluster =
            Arrays.stream(byPower)
                .filter(member -> !taken[member] && isCopyNear(member, lead))
                .toArray();
        Matrix field = field(cluster, lead);
        Atom centre = bestPlaneWave(field, FreeAtom.of(support, lead));
        double unexplained = 1 - centre.columns().adjointTimes(field).energy() / field.energy();
        boolean curved = cluster.length > 1 && ripple(field, centre.columns()) < 0.1 * unexplained;
        bent |= curved && cluster.length > 2;

        for (int member : curved ? cluster : new int[] {lead}) {
          taken[member] = true;
        }
        sources =
            sources.with(sources.probe(curved ? centre : support.atom(lead)), set.ridge(lead));
      }
    }
    return bent ? Optional.of(sources) : Optional.empty();
  }

  /** The faint members that keep clear of every source. */
  private List<Atom> faintBeside(ActiveSet sources) {
    return Arrays.stream(byPower)
        .filter(this::isFaint)
        .mapToObj(support::atom)
        .filter(
            atom ->
                sources.support().atoms().stream()
                    .allMatch(source -> separation(atom, source) > GUARD))
        .toList();
  }

  private Atom bestPlaneWave(Matrix field, FreeAtom near) {
    double[] top =
        continuum.climb(
            near.position(),
            support.problem().noise().shape().adjointTimes(field),
            OffGrid.ROUGHLY);
    return near.moved(continuum.domain().offset(near.position(), top));
  }

  private double separation(Atom a, Atom b) {
    return Continuum.lobes(
        continuum.domain().offset(((FreeAtom) a).position(), ((FreeAtom) b).position()),
        resolution);
  }

  private boolean leadsThree(int lead) {
    return IntStream.range(0, set.count()).filter(member -> isCopyNear(member, lead)).count() > 2;
  }

  private boolean isFaint(int member) {
    return waveform(member).energy() < FAINT * waveform(byPower[0]).energy();
  }

  private boolean isCopyNear(int member, int lead) {
    return separation(support.atom(member), support.atom(lead)) < SPREAD
        && waveform(member).adjointTimes(waveform(lead)).energy()
            > COHERENT * waveform(member).energy() * waveform(lead).energy();
  }

  /** What the sensors see of a cluster along its lead's waveform. */
  private Matrix field(int[] cluster, int lead) {
    Matrix field = Matrix.zeros(support.problem().rows(), 1, true);
    for (int member : cluster) {
      field.addProduct(
          1, support.atom(member).columns(), waveform(member).adjointTimes(waveform(lead)));
    }
    return field;
  }

  /**
   * The share of a field's energy that no change of a plane wave's phases explains. A curved
   * wavefront has next to none, while two sources beat.
   */
  private static double ripple(Matrix field, Matrix unitPlaneWave) {
    double match = 0;
    for (int n = 0; n < field.rows(); n++) {
      match += Math.sqrt(field.power(n, 0) * unitPlaneWave.power(n, 0));
    }
    return 1 - match * match / field.energy();
  }

  /** Conjugated, as a column. */
  private Matrix waveform(int member) {
    return waveforms.columnRange(member, 1);
  }
}
