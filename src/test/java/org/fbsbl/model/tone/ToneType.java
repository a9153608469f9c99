package org.fbsbl.model.tone;

import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.config.Value;
import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Gridding;
import org.fbsbl.model.Model;
import org.fbsbl.model.ModelKeys;
import org.fbsbl.model.ModelType;
import org.fbsbl.model.Quantity;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.PhaseRamp;
import org.fbsbl.solver.manifold.Phasors;

/**
 * A toy model, which needs this file and one line under META-INF/services: tones in a time series.
 */
public final class ToneType implements ModelType {
  private record Tones(Arrivals arrivals) implements Recovery.Located {}

  private record ToneModel(Continuum continuum, Dictionary dictionary) implements Model {
    @Override
    public Dictionary dictionaryFor(Frame frame) {
      return dictionary;
    }

    @Override
    public Tones interpret(Estimate estimate) {
      return new Tones(Arrivals.of(continuum, estimate));
    }

    @Override
    public List<String> truthLists() {
      return List.of("true_tone_hz");
    }

    @Override
    public List<ResultColumn> columns() {
      return List.of(
          ResultColumn.list("tone_hz", Tones.class, tones -> tones.arrivals().coordinates(0)),
          new ResultColumn(
              "error_hz",
              ResultColumn.Type.NUMBER,
              frame ->
                  ((Tones) frame.recovery()).arrivals().coordinates(0)[0]
                      - frame.truth().lists().get("true_tone_hz")[0]));
    }

    @Override
    public List<Quantity> quantities() {
      return List.of(new Quantity("tone_hz", "pitch (Hz)", 1, true, "true_tone_hz"));
    }
  }

  @Override
  public String name() {
    return "tone";
  }

  @Override
  public List<String> keys() {
    return List.of("samples", "rate_hz");
  }

  @Override
  public Model read(ModelKeys keys) {
    int samples = keys.section().required("samples", Value::count);
    double rate = keys.section().required("rate_hz", Value::positive);
    Manifold tone =
        new PhaseRamp(
            IntStream.range(0, samples).mapToDouble(n -> 2 * Math.PI * n / rate).toArray(),
            Phasors.unitGains(samples));
    Continuum continuum = keys.gridding(1).sample(tone, Gridding.range(tone, 0, rate), samples);
    return new ToneModel(continuum, Dictionary.sampling(continuum));
  }
}
