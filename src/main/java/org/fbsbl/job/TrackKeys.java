package org.fbsbl.job;

import java.io.Serializable;
import java.util.List;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.fbsbl.model.Model;
import org.fbsbl.model.RecordingNeeds;

/**
 * The keys under tracks.
 *
 * @param by the columns that name a sequence
 * @param timeIsPerFile whether the time starts anew in each file, so that files follow one another
 */
public record TrackKeys(List<String> by, String time, boolean timeIsPerFile)
    implements Serializable {
  public static final String SECTION = "tracks";
  public static final String FILE = "source_file";

  private static final String ROW = "source_row";

  public static TrackKeys read(Section file, Model model, List<String> usualBy, boolean recorded) {
    if (model.space().factors().isEmpty()) {
      throw new UsageException(
          "tracks need model.type: doa or channel, whose sources have a place");
    }
    Section section = file.section(SECTION).allowing("by", "time");
    String usualTime = recorded ? RecordingNeeds.START : ROW;
    String time = section.get("time", Value::text, usualTime);
    return new TrackKeys(
        section.get(
            "by", names -> names.items().stream().map(Value::text).distinct().toList(), usualBy),
        time,
        time.equalsIgnoreCase(usualTime) || time.equalsIgnoreCase(ROW));
  }
}
