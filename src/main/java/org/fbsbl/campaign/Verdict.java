package org.fbsbl.campaign;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.special.Beta;
import org.fbsbl.campaign.store.Symptom;
import org.fbsbl.model.Model;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.spark.FaultColumns;

/** Tells a campaign's tallies from chance, and puts them in at most one sentence for each kind. */
final class Verdict {
  /** Twice the share of sound frames that have some finding. */
  private static final double CHANCE = 0.02;

  /** With it, two frames of two speak, three of ten, and 4% of a thousand. */
  private static final double SIGNIFICANCE = 1e-3;

  /** More places than this, none of which has half of the findings, say nothing of any one. */
  private static final int FEW_PLACES = 3;

  private static final int MOST_RUNS = 6;

  private final List<Tally> telling;
  private final long frames;

  Verdict(List<Tally> tallies) {
    frames =
        tallies.stream()
            .filter(tally -> tally.kind().equals(Tally.EXAMINED))
            .mapToLong(Tally::frames)
            .sum();
    telling =
        tallies.stream()
            .filter(this::beatsChance)
            .sorted(Comparator.comparingInt(Tally::index))
            .toList();
  }

  List<Symptom> symptoms(Model model, NoiseModel asked) {
    return Wording.all(model, asked).stream().flatMap(wording -> tell(wording).stream()).toList();
  }

  /** The binomial distribution's upper tail. */
  private boolean beatsChance(Tally tally) {
    double hits = (double) tally.frames();
    return Beta.regularizedBeta(CHANCE, hits, (double) frames - hits + 1) < SIGNIFICANCE;
  }

  private Optional<Symptom> tell(Wording wording) {
    List<Tally> own =
        telling.stream().filter(tally -> tally.kind().equals(wording.kind())).toList();
    if (own.isEmpty()) {
      return Optional.empty();
    }
    Tally anywhere = own.get(0);
    List<Tally> places = own.subList(1, own.size());
    if (wording.place().isEmpty()) {
      return Optional.of(symptom(wording, "", List.of(anywhere)));
    }
    if (staysAt(places, anywhere)) {
      String subject = wording.place() + (places.size() == 1 ? " %s is " : "s %s are ");
      return Optional.of(symptom(wording, subject.formatted(runs(places)), places));
    }
    // Each glitch has a row too, and is told there.
    return wording.kind().equals(FaultColumns.word(Finding.Kind.GLITCHED_COLUMN))
        ? Optional.empty()
        : Optional.of(
            symptom(wording, "one " + wording.place() + " or another is ", List.of(anywhere)));
  }

  /** Whether these places, or among many the first, have most of a kind's findings. */
  private static boolean staysAt(List<Tally> places, Tally anywhere) {
    LongSummaryStatistics counts = places.stream().mapToLong(Tally::frames).summaryStatistics();
    return 2 * (places.size() <= FEW_PLACES ? counts.getSum() : counts.getMax())
        > anywhere.frames();
  }

  private Symptom symptom(Wording wording, String subject, List<Tally> tallies) {
    String level = span(tallies, Tally::decibels) + " dB";
    String share = span(tallies, tally -> 100.0 * (double) tally.frames() / (double) frames) + "%";
    return new Symptom(
        wording.kind(),
        subject + wording.text().replace(Wording.LEVEL, level),
        share,
        wording.advice());
  }

  /** "20", or "12 to 20". */
  private static String span(List<Tally> tallies, ToDoubleFunction<Tally> value) {
    LongSummaryStatistics all =
        tallies.stream().mapToDouble(value).mapToLong(Math::round).summaryStatistics();
    return all.getMin() + (all.getMax() > all.getMin() ? " to " + all.getMax() : "");
  }

  /** "0–3, 32, 61–63", from ascending places. */
  private static String runs(List<Tally> places) {
    List<String> runs = new ArrayList<>();
    int next = 0;
    while (next < places.size() && runs.size() < MOST_RUNS) {
      int first = places.get(next++).index();
      int last = first;
      while (next < places.size() && places.get(next).index() == last + 1) {
        last = places.get(next++).index();
      }
      runs.add(first + (last > first ? "–" + last : ""));
    }
    return String.join(", ", runs)
        + (next < places.size() ? " and " + (places.size() - next) + " more" : "");
  }
}
