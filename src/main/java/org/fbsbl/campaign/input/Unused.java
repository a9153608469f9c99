package org.fbsbl.campaign.input;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Spelling;
import org.fbsbl.job.ForeignFormat;
import org.fbsbl.job.InputForm;

/**
 * A file, or a part of one, that looks like input and gives no frame.
 *
 * @param detail which part, or how much; empty for the whole file
 */
public record Unused(Reason reason, String file, String detail) {
  private static final int MOST_NAMED = 20;

  /** What a user is told, before the files' names and after them. */
  public enum Reason {
    OTHER_FORMAT(
        "files of another format than the input's were not read",
        "Convert them, give them a job of their own, or name the input by a glob."),
    HIDDEN("files whose names start with _ were not read", "Rename them if they are input."),
    NO_METADATA("SigMF samples without metadata were not read", "Add their .sigmf-meta files."),
    BROKEN_COLLECTION(
        "SigMF collections that cannot be read were left out",
        "Check their JSON, and that each of their streams is there."),
    CONVERTED(
        "FLAC files beside a WAV file of their name were not read",
        "Rename them if they are other recordings."),
    UNCOMMITTED(
        "files that their Spark stream has not committed were not read",
        "They are solved once _spark_metadata names them; a failed batch's never are."),
    EMPTY("files hold no frames", "Check what wrote them."),
    TOO_SHORT(
        "recordings or captures under half a frame gave none",
        "Lower recording.frame_s to solve them."),
    SHORT_END(
        "ends under half a frame gave none",
        "A recording.frame_s that divides their lengths takes them in."),
    CUT_SHORT(
        "recordings are cut short, and hold less than their headers say",
        "What is there was solved. Copy them again, if they are whole elsewhere.");

    private final String what;
    private final String advice;

    Reason(String what, String advice) {
      this.what = what;
      this.advice = advice;
    }

    public String advice() {
      return advice;
    }
  }

  /** For a file that the input's kind does not claim. */
  static Optional<Unused> stray(Path file, String name, InputForm form) {
    if (name.endsWith(".sigmf-data")) {
      return Optional.of(new Unused(Reason.NO_METADATA, name, ""));
    }
    if (form == InputForm.RADIO && name.endsWith(".sigmf-collection")) {
      return Optional.of(new Unused(Reason.BROKEN_COLLECTION, name, ""));
    }
    return ForeignFormat.of(name).isPresent() || InputForm.named(file).isPresent()
        ? Optional.of(new Unused(Reason.OTHER_FORMAT, name, ""))
        : Optional.empty();
  }

  String describe() {
    return detail.isEmpty() ? file : file + " (" + detail + ")";
  }

  /** One sentence for each reason that there is, with a few of the names. */
  public static Map<Reason, String> byReason(List<Unused> all) {
    Map<Reason, String> told = new EnumMap<>(Reason.class);
    for (Reason reason : Reason.values()) {
      List<String> names =
          all.stream().filter(one -> one.reason() == reason).map(Unused::describe).toList();
      if (!names.isEmpty()) {
        told.put(reason, reason.what + ": " + Spelling.some(names, MOST_NAMED));
      }
    }
    return told;
  }
}
