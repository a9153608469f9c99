package org.fbsbl.description;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.array.ArrayModel;
import org.fbsbl.model.array.Geometry;

/** Finds the relative of a job that its frames clearly prefer, if there is one. */
public final class DescriptionCheck {
  // A relative wins with so many times less misfit, so much log evidence beyond its price, and no
  // more misfit than this.
  private static final double CLEAR = 3;
  private static final double MARGIN = 3;
  private static final double GOOD = 0.15;

  /** Of a wavefront's power. */
  private static final double POOR = 0.25;

  /** In wavelengths between the closest sensors. Such an array fits any wavefront somewhere. */
  private static final double ALIASED = 3;

  /** Of the median channel's power. */
  private static final double SILENT = 1e-3;

  private static final int BANDS = 12;
  private static final double RIVALRY = 6;

  private final ArrayModel model;
  private final Geometry geometry;
  private final Excerpts excerpts;
  private final Advice advice;
  private final double[] powers;

  /**
   * Between two that win, a price counts for more than its share of the stakes, as one direction
   * fits many relatives about alike.
   */
  private record Rival(double merit, Mistake.Found found) {}

  private DescriptionCheck(ArrayModel model, Geometry geometry, Excerpts excerpts, Advice advice) {
    this.model = model;
    this.geometry = geometry;
    this.excerpts = excerpts;
    this.advice = advice;
    powers = excerpts.powers();
  }

  /**
   * What is wrong with the description, if anything clearly is.
   *
   * @param keys the job's, as run.json has them
   * @param unexplained the share of the frames' power that the solver leaves without naming a
   *     fault. It is asked only if plane waves fit badly.
   */
  public static Optional<Mistake.Found> of(
      Recipe recipe, JsonNode keys, Excerpts excerpts, DoubleSupplier unexplained) {
    ArrayModel model = (ArrayModel) recipe.model();
    Optional<Geometry> geometry = model.geometry().filter(any -> !excerpts.spectra().isEmpty());
    if (geometry.isEmpty()) {
      return Optional.empty();
    }
    Advice advice = new Advice(keys, recipe.corrections(), geometry.get(), excerpts);
    DescriptionCheck check = new DescriptionCheck(model, geometry.get(), excerpts, advice);
    return Improper.sensors(excerpts.samples())
        .map(advice::swapped)
        .or(check::elsewhere)
        .or(
            () ->
                model.coordinates().hasDistance() ? Optional.empty() : check.relative(unexplained));
  }

  /** The same for frames of a table, of any model. */
  public static Optional<Mistake.Found> ofFrames(
      Recipe recipe, JsonNode keys, List<Frame> frames, DoubleSupplier unexplained) {
    return recipe.model() instanceof ArrayModel array
            && array.rows().orElseThrow() <= Excerpts.MOST_CHANNELS
        ? of(recipe, keys, Excerpts.of(array, frames), unexplained)
        : Optional.empty();
  }

  /** The band that has the wavefronts, if the job's has next to none. */
  private Optional<Mistake.Found> elsewhere() {
    if (excerpts.spectra().stream().allMatch(excerpts::isInBand)) {
      return Optional.empty();
    }
    List<Wavefront> all =
        wavefronts(
            excerpts.channels(),
            spectrum -> spectrum.hz() * geometry.aperture() > 0.1 || excerpts.isInBand(spectrum));
    double[] outside =
        all.stream()
            .map(Wavefront::spectrum)
            .filter(spectrum -> !excerpts.isInBand(spectrum))
            .mapToDouble(Spectrum::hz)
            .toArray();
    return outside.length < BANDS / 2
            || outside.length < 0.95 * all.size()
            || isAliased(StatUtils.percentile(outside, 5))
        ? Optional.empty()
        : Optional.of(
            advice.band(StatUtils.percentile(outside, 2), StatUtils.percentile(outside, 98)));
  }

  private Optional<Mistake.Found> relative(DoubleSupplier unexplained) {
    List<Wavefront> all = wavefronts(excerpts.channels(), this::counts);
    Optional<Likelihood> written = likelihood(all);
    double misfit = written.map(fit -> fit.misfit(Reading.asWritten(fit.sensors()))).orElse(1.0);
    boolean aliased =
        !all.isEmpty()
            && isAliased(
                StatUtils.percentile(
                    all.stream().mapToDouble(one -> one.spectrum().hz()).toArray(), 50));
    if (written.isPresent() && !aliased && misfit < CLEAR * written.get().floor()) {
      return Optional.empty();
    }
    List<Rival> rivals = new ArrayList<>(otherChannels(misfit));
    double withoutOne = 1;
    if (written.isPresent()) {
      Likelihood fit = written.get();
      Relatives relatives = new Relatives(fit);
      withoutOne = relatives.misfitWithoutOne();
      // Where one bad sensor explains as much, it is to blame. Three sensors fit any delays.
      double toBeat =
          fit.sensors() > 4 || model.listening().orElseThrow().narrowband()
              ? Math.min(misfit, 2 * withoutOne)
              : misfit;
      Reading scaled = relatives.scale();
      double scaledMisfit = fit.misfit(scaled);
      double occam = fit.occam(scaled) - fit.occam(Reading.asWritten(fit.sensors()));
      if (aliased && scaled.scale() <= 0.1 && scaledMisfit < Math.min(GOOD, 2 * misfit)) {
        return Optional.of(advice.scale(scaled.scale()));
      }
      rival(
              fit,
              scaledMisfit,
              misfit,
              toBeat,
              relatives.price(scaled) + Math.max(0, occam),
              () -> advice.scale(scaled.scale()))
          .ifPresent(rivals::add);
      Reading ordered = relatives.order();
      rival(
              fit,
              fit.misfit(ordered),
              misfit,
              toBeat,
              relatives.price(ordered),
              () -> advice.order(ordered.order(), relatives.twin(ordered).map(Reading::order)))
          .ifPresent(rivals::add);
      delayed(relatives, all)
          .flatMap(
              late ->
                  rival(
                      fit,
                      fit.misfit(late),
                      misfit,
                      misfit,
                      relatives.price(late),
                      () ->
                          advice.delays(
                              late.delaysS(), model.listening().orElseThrow().narrowband())))
          .ifPresent(rivals::add);
    }
    boolean poor =
        withoutOne > GOOD
            && misfit > POOR
            && all.stream()
                .anyMatch(one -> one.spectrum().snapshots() >= Improper.FEWEST_SNAPSHOTS);
    return rivals.stream()
        .max(Comparator.comparingDouble(Rival::merit))
        .map(Rival::found)
        .or(() -> poor ? poorFit(all, unexplained.getAsDouble()) : Optional.empty());
  }

  private static Optional<Rival> rival(
      Likelihood fit,
      double misfit,
      double written,
      double toBeat,
      double price,
      Supplier<Mistake.Found> found) {
    double evidence = fit.stakes() * Math.log(written / misfit) - price;
    return misfit < GOOD && CLEAR * misfit < toBeat && evidence > MARGIN
        ? Optional.of(
            new Rival(
                Math.min(RIVALRY, fit.stakes()) * Math.log(written / misfit) - price, found.get()))
        : Optional.empty();
  }

  private Optional<Reading> delayed(Relatives relatives, List<Wavefront> all) {
    DoubleSummaryStatistics offsets =
        all.stream().mapToDouble(one -> one.spectrum().offsetHz()).summaryStatistics();
    if (all.stream().map(one -> one.spectrum().offsetHz()).distinct().count() < 4) {
      return Optional.empty();
    }
    double sampleS =
        excerpts.rateHz() > 0
            ? 1 / excerpts.rateHz()
            : 0.25 / (offsets.getMax() - offsets.getMin());
    double perPlace = model.listening().orElseThrow().narrowband() ? 0 : 1 / sampleS;
    Slownesses slownesses = Slownesses.of(model.coordinates()).lenient();
    List<double[]> paths =
        slownesses.grid(slownesses.step(perPlace * geometry.aperture())).stream()
            .map(
                slowness ->
                    geometry.places().stream()
                        .mapToDouble(place -> perPlace * place.dotProduct(new Vector3D(slowness)))
                        .toArray())
            .toList();
    return Optional.of(
        relatives.delays(
            sampleS,
            Wavefront.chosen(all, 4 * BANDS).stream()
                .limit(3)
                .map(frame -> Lags.of(frame, sampleS, geometry.phaseSign()))
                .toList(),
            paths));
  }

  /** Each run of a recording's channels, with the silent ones or without. */
  private List<Rival> otherChannels(double written) {
    int sensors = excerpts.channels().length;
    double median = StatUtils.percentile(powers, 75);
    int[] live =
        IntStream.range(0, powers.length).filter(n -> powers[n] > SILENT * median).toArray();
    List<Rival> rivals = new ArrayList<>();
    for (int first = 0;
        first + sensors <= live.length && powers.length > sensors;
        first += live.length > 16 ? sensors : 1) {
      int[] channels = Arrays.copyOfRange(live, first, first + sensors);
      likelihood(wavefronts(channels, this::counts))
          .flatMap(
              fit ->
                  rival(
                      fit,
                      fit.misfit(Reading.asWritten(sensors)),
                      written,
                      written,
                      Math.log(powers.length),
                      () -> advice.channels(channels)))
          .ifPresent(rivals::add);
    }
    return rivals;
  }

  private static Optional<Mistake.Found> poorFit(List<Wavefront> all, double unexplained) {
    double signal = all.stream().mapToDouble(Wavefront::share).average().orElseThrow();
    return unexplained - (1 - signal) > POOR * signal
        ? Optional.of(Advice.poorFit(unexplained))
        : Optional.empty();
  }

  /** A default band follows from the array's size, which is in doubt. */
  private boolean counts(Spectrum spectrum) {
    return !advice.hasBand() || excerpts.isInBand(spectrum);
  }

  private boolean isAliased(double hz) {
    List<Vector3D> places = geometry.places();
    return places.stream()
                .flatMapToDouble(one -> places.stream().mapToDouble(one::distance))
                .filter(distance -> distance > 0)
                .min()
                .orElse(0)
            * hz
        > ALIASED;
  }

  private Optional<Likelihood> likelihood(List<Wavefront> all) {
    return all.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Likelihood(
                geometry, Slownesses.of(model.coordinates()), Wavefront.chosen(all, BANDS)));
  }

  /** Behind the job's calibration. Over many bands, a channel's power tells only of its gain. */
  private List<Wavefront> wavefronts(int[] channels, Predicate<Spectrum> wanted) {
    boolean wideband = !model.listening().orElseThrow().narrowband();
    double loudest = StatUtils.max(powers);
    double[] factors = new double[channels.length];
    Arrays.setAll(
        factors,
        n ->
            wideband
                ? 1
                    / Math.sqrt(
                        geometry.gains().power(n, 0)
                                * Math.max(powers[channels[n]], SILENT * loudest)
                            + Double.MIN_NORMAL)
                : 1 / (geometry.gains().power(n, 0) + Double.MIN_NORMAL));
    Matrix inverses = geometry.gains().conjugate().withRowsScaled(factors);
    return excerpts.spectra().stream()
        .filter(wanted)
        .flatMap(spectrum -> Wavefront.of(spectrum, channels, inverses).stream())
        .toList();
  }
}
