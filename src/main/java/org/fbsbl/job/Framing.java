package org.fbsbl.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.fbsbl.model.Model;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.model.array.ArrayKeys;
import org.jspecify.annotations.Nullable;

/**
 * How a job cuts recordings into frames: the keys under recording.
 *
 * @param seconds null to follow the transform
 * @param bandHz null for what the array can use
 * @param channels those that are the sensors, in their order; null for all
 * @param fft null to follow the array and the band
 * @param speechOnly whether sound has the transform of speech whatever those are, as up to release
 *     1.1.0
 * @param carrierHz of a narrowband model; 0 if it does not say
 * @param assumesLight whether the speed of light is the model's only by default
 * @param calibratesLevel false if the job states its noise in the units of the samples
 */
public record Framing(
    RecordingNeeds model,
    Packing packing,
    Corrections corrections,
    @Nullable Double seconds,
    double @Nullable [] bandHz,
    int @Nullable [] channels,
    @Nullable Integer fft,
    boolean speechOnly,
    double carrierHz,
    boolean assumesLight,
    boolean calibratesLevel)
    implements Serializable {
  static final String SECTION = "recording";

  private static final int SHORTEST_FFT = 4;

  /** What run.json records for a default that each recording settles. */
  private static final String CHOSEN = "auto";

  static Framing read(Section file, Recipe recipe, InputForm form) {
    Model model = recipe.model();
    Corrections corrections = recipe.corrections();
    RecordingNeeds needs =
        model.listening().orElseThrow(() -> new UsageException("recordings need model.type: doa"));
    Section section =
        file.section(SECTION)
            .allowing(List.of("frame_s", "band_hz", "channels", "fft"), Packing.KEYS);
    if (needs.narrowband()) {
      section.refuse(
          "by a narrowband model, which takes the samples as they are", "band_hz", "fft");
    }
    if (needs.fixedHz().length > 0) {
      section.refuse("as the manifold's frequencies_hz are the bands", "band_hz");
    }
    Section keys = file.section("model");
    Framing framing =
        new Framing(
            needs,
            Packing.read(section),
            corrections,
            needs.narrowband()
                ? Double.valueOf(section.get("frame_s", Value::positive, 1.0))
                : section.optional("frame_s", Value::positive).orElse(null),
            section.optional("band_hz", Value::range).orElse(null),
            section.optional("channels", list -> channels(list, needs.sensors())).orElse(null),
            section.optional("fft", value -> (int) value.whole(SHORTEST_FFT, 1 << 20)).orElse(null),
            false,
            keys.has("positions_m")
                ? keys.peek("frequency_hz").map(Value::positive).orElse(0.0)
                : 0,
            form == InputForm.RADIO && !ArrayKeys.statesSpeed(keys),
            !file.section("solver").has("noise_variance"));
    Stream.of("frame_s", "fft")
        .filter(key -> !needs.narrowband() && !section.has(key))
        .forEach(key -> section.note(key, CHOSEN));
    return framing;
  }

  /**
   * With the defaults of the release that recorded some earlier keys, which it writes into the
   * present ones.
   */
  Framing continuing(JsonNode earlier, ObjectNode keys) {
    boolean second = seconds == null && earlier.path("frame_s").asDouble() == 1;
    boolean speech = keys.path("fft").asText().equals(CHOSEN) && earlier.path("fft").isNull();
    if (second) {
      keys.set("frame_s", earlier.get("frame_s"));
    }
    if (speech) {
      keys.putNull("fft");
    }
    return new Framing(
        model,
        packing,
        corrections,
        second ? Double.valueOf(1) : seconds,
        bandHz,
        channels,
        fft,
        speech || speechOnly,
        carrierHz,
        assumesLight,
        calibratesLevel);
  }

  private static int[] channels(Value list, int sensors) {
    int[] channels = list.items().stream().mapToInt(item -> (int) item.whole(0, 65_535)).toArray();
    if (channels.length != sensors || Arrays.stream(channels).distinct().count() < sensors) {
      throw list.expected("a different channel for each of the " + sensors + " sensors");
    }
    return channels;
  }
}
