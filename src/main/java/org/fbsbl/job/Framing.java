package org.fbsbl.job;

import java.io.Serializable;
import java.util.Arrays;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.fbsbl.model.Model;
import org.fbsbl.model.RecordingNeeds;
import org.jspecify.annotations.Nullable;

/**
 * How a job cuts recordings into frames: the keys under recording.
 *
 * @param bandHz null for what the array can use
 * @param channels those that are the sensors, in their order; null for all
 * @param fft null to follow the sample rate
 * @param carrierHz of a narrowband model; 0 if it does not say
 * @param assumesLight whether the speed of light is the model's only by default
 * @param calibratesLevel false if the job states its noise in the units of the samples
 */
public record Framing(
    RecordingNeeds model,
    double seconds,
    double @Nullable [] bandHz,
    int @Nullable [] channels,
    @Nullable Integer fft,
    double carrierHz,
    boolean assumesLight,
    boolean calibratesLevel)
    implements Serializable {
  static final String SECTION = "recording";

  private static final int SHORTEST_FFT = 4;

  static Framing read(Section file, Model model, InputForm form) {
    RecordingNeeds needs =
        model.listening().orElseThrow(() -> new UsageException("recordings need model.type: doa"));
    Section section = file.section(SECTION).allowing("frame_s", "band_hz", "channels", "fft");
    if (needs.narrowband()) {
      section.refuse(
          "by a narrowband model, which takes the samples as they are", "band_hz", "fft");
    }
    if (needs.fixedHz().length > 0) {
      section.refuse("as the manifold's frequencies_hz are the bands", "band_hz");
    }
    Section keys = file.section("model");
    return new Framing(
        needs,
        section.get("frame_s", Value::positive, 1.0),
        section.optional("band_hz", Value::range).orElse(null),
        section.optional("channels", list -> channels(list, needs.sensors())).orElse(null),
        section.optional("fft", value -> (int) value.whole(SHORTEST_FFT, 1 << 20)).orElse(null),
        keys.has("positions_m") ? keys.peek("frequency_hz").map(Value::positive).orElse(0.0) : 0,
        form == InputForm.RADIO && !keys.has("speed_m_s"),
        !file.section("solver").has("noise_variance"));
  }

  private static int[] channels(Value list, int sensors) {
    int[] channels = list.items().stream().mapToInt(item -> (int) item.whole(0, 65_535)).toArray();
    if (channels.length != sensors || Arrays.stream(channels).distinct().count() < sensors) {
      throw list.expected("a different channel for each of the " + sensors + " sensors");
    }
    return channels;
  }
}
