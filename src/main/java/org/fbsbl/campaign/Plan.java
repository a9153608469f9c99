package org.fbsbl.campaign;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.fbsbl.campaign.input.InputFile;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.campaign.store.Step;
import org.fbsbl.config.Spelling;

/**
 * What a run has to do, given the input and the steps that are published.
 *
 * @param outdated the steps with stale frames or other columns, each with the parts that still hold
 * @param pending what no step holds
 * @param retired the files that the input leaves out on purpose, as its table's log says or for a
 *     copy
 * @param damage what is wrong with the steps that are not whole
 * @param inputDiffers false if steps are outdated only as this version has further columns
 */
public record Plan(
    Map<Step, List<Step.Part>> outdated,
    List<Slice> pending,
    Set<String> changed,
    Set<String> vanished,
    Set<String> retired,
    List<String> damage,
    boolean inputDiffers) {
  static Plan of(
      InputTable input,
      Predicate<String> isRetired,
      List<String> results,
      List<Step> steps,
      Map<Step, String> damage) {
    Map<String, InputFile> files =
        input.files().stream().collect(Collectors.toMap(InputFile::name, file -> file));
    Set<String> changed = new TreeSet<>();
    Set<String> vanished = new TreeSet<>();
    Set<String> retired = new TreeSet<>();
    Map<Step, List<Step.Part>> outdated = new LinkedHashMap<>();
    Map<String, List<Step.Part>> done = new HashMap<>();
    boolean inputDiffers = false;
    for (Step step : steps) {
      List<Step.Part> valid = new ArrayList<>();
      for (Step.Part part : step.parts()) {
        InputFile now = files.get(part.file());
        if (now == null || now.bytes() != part.bytes() || now.modified() != part.modified()) {
          (now != null ? changed : isRetired.test(part.file()) ? retired : vanished)
              .add(part.file());
        } else if (!damage.containsKey(step)
            && input.widens(step.columns())
            && part.derived().equals(input.derived(now))) {
          valid.add(part);
          done.computeIfAbsent(part.file(), file -> new ArrayList<>()).add(part);
        }
      }
      boolean stale =
          damage.containsKey(step)
              || valid.size() < step.parts().size()
              || !step.columns().equals(input.columns());
      inputDiffers |= stale;
      if (stale || !step.results().equals(results)) {
        outdated.put(step, valid);
      }
    }
    List<Slice> pending =
        input.files().stream()
            .flatMap(file -> gaps(file, done.getOrDefault(file.name(), List.of())).stream())
            .toList();
    return new Plan(
        outdated, pending, changed, vanished, retired, List.copyOf(damage.values()), inputDiffers);
  }

  public boolean isEmpty() {
    return outdated.isEmpty() && pending.isEmpty();
  }

  /** Whether the input has anything that the results do not reflect. */
  boolean hasNews() {
    return inputDiffers || !pending.isEmpty();
  }

  public long pendingFrames() {
    return pending.stream().mapToLong(Slice::frames).sum();
  }

  public long pendingFiles() {
    return pending.stream().map(slice -> slice.file().name()).distinct().count();
  }

  /** What happens to earlier results, for the user. */
  public List<String> notices() {
    List<String> notices = new ArrayList<>();
    if (!changed.isEmpty()) {
      notices.add("these files have changed, and are solved again: " + some(changed));
    }
    if (!vanished.isEmpty()) {
      notices.add("these files have vanished, and their results are dropped: " + some(vanished));
    }
    if (!retired.isEmpty()) {
      notices.add(
          "these files no longer belong to the input, and their results are dropped: "
              + some(retired));
    }
    if (!damage.isEmpty()) {
      notices.add("some steps are not whole, and are solved again: " + some(damage));
    }
    if (notices.isEmpty()
        && outdated.entrySet().stream()
            .anyMatch(step -> step.getValue().size() < step.getKey().parts().size())) {
      notices.add("some columns are now read in another way, so their files are solved again");
    }
    if (notices.isEmpty() && !outdated.isEmpty()) {
      notices.add(
          inputDiffers
              ? "the input's columns have changed, and earlier results are rewritten to match"
              : "this version has further columns, which are added to earlier results as nulls");
    }
    return notices;
  }

  /** A few of the names, for a message. */
  static String some(Collection<String> names) {
    return Spelling.some(names, 5);
  }

  private static List<Slice> gaps(InputFile file, List<Step.Part> done) {
    List<Slice> gaps = new ArrayList<>();
    long next = 0;
    for (Step.Part part :
        done.stream().sorted(Comparator.comparingLong(Step.Part::first)).toList()) {
      gaps.add(new Slice(file, next, part.first()));
      next = part.end();
    }
    gaps.add(new Slice(file, next, file.frames()));
    return gaps.stream().filter(gap -> gap.frames() > 0).toList();
  }
}
