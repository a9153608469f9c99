package org.fbsbl.campaign;

import java.util.List;
import java.util.stream.Stream;
import org.fbsbl.campaign.input.Input;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.campaign.input.Unused;
import org.fbsbl.campaign.store.Symptom;
import org.fbsbl.job.Job;

/** What there is to say of an input before any of it is solved. */
record InputRemarks(List<String> doubts, List<Symptom> unused) {
  private static final String UNUSED = "unused_input";

  /** What simulate writes beside its frames. */
  private static final List<String> SIMULATED = List.of("dictionary.npy", "gains.npy");

  static InputRemarks of(Input listed, InputTable table, Job job) {
    List<Unused> unused = listed.unused().stream().filter(one -> !isDataFile(one, job)).toList();
    return new InputRemarks(
        Stream.concat(listed.doubts().stream(), table.warnings().stream()).toList(),
        Unused.byReason(unused).entrySet().stream()
            .map(told -> new Symptom(UNUSED, told.getValue(), "", told.getKey().advice()))
            .toList());
  }

  static boolean isUnused(Symptom finding) {
    return finding.kind().equals(UNUSED);
  }

  Stream<String> warnings() {
    return Stream.concat(doubts.stream(), unused.stream().map(Symptom::warning));
  }

  /** A dictionary or a calibration may lie among the frames. */
  private static boolean isDataFile(Unused one, Job job) {
    String name = one.file().substring(one.file().lastIndexOf('/') + 1);
    return SIMULATED.contains(name)
        || Stream.of("model", "solver")
            .anyMatch(section -> job.settings().values().path(section).toString().contains(name));
  }
}
