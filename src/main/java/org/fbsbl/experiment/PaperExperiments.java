package org.fbsbl.experiment;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.fbsbl.chart.Chart;
import org.fbsbl.config.Spelling;
import org.fbsbl.config.UsageException;
import org.fbsbl.experiment.Experiment.Panel;
import org.fbsbl.experiment.Experiment.Trial;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Gridding;
import org.fbsbl.model.Model;
import org.fbsbl.model.WeightStructure;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.doa.ArrayScene;
import org.fbsbl.model.doa.DoaModel;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.model.linear.LinearModel;
import org.fbsbl.report.TextTable;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.Hyperprior;
import org.fbsbl.solver.Setting;

/** The experiments of Möderl et al., with the adaptive default beside the paper's variants. */
public final class PaperExperiments {
  private static final long SEED = 2023;
  private static final double[] ANGLES_DEG = {-2, 3, 50};
  private static final Fbsbl PAPER = Fbsbl.using(Algorithm.PAPER);
  private static final Fbsbl DOA_SBL = Fbsbl.using(Algorithm.DOA_SBL);

  private record Variant(String name, Fbsbl solver) {}

  private static final Variant ADAPTIVE = new Variant("adaptive", Fbsbl.defaults());
  private static final Variant CHI =
      new Variant("F-BSBL-v (χ=0.67)", PAPER.withPrior(Hyperprior.JEFFREYS).withChi(0.67));
  private static final Variant TOLD_THREE =
      new Variant("DOA-SBL (oracle)", DOA_SBL.withMaxActive(ANGLES_DEG.length));
  private static final List<Variant> MAIN =
      List.of(
          rowFour(1),
          CHI,
          ADAPTIVE,
          new Variant("BSBL-EM", Fbsbl.using(Algorithm.BSBL_EM)),
          new Variant("BSBL-BO", Fbsbl.using(Algorithm.BSBL_BO)),
          new Variant("oracle", Fbsbl.using(Algorithm.ORACLE)));

  private final boolean full;
  private final int runs;

  private PaperExperiments(boolean full) {
    this.full = full;
    runs = full ? 100 : 6;
  }

  /** The experiments of these names, or all of them for no name. */
  public static List<Experiment> named(List<String> names, boolean full) {
    PaperExperiments paper = new PaperExperiments(full);
    Map<String, Function<String, Experiment>> all = new LinkedHashMap<>();
    all.put("thresholds", paper::thresholds);
    all.put("length", paper::length);
    all.put("snr", paper::snr);
    all.put("iterations", paper::iterations);
    all.put("block-size", paper::blockSize);
    all.put("sparsity", paper::sparsity);
    all.put("array-size", paper::arraySize);
    all.put("correlation", paper::correlation);
    List<Experiment> chosen = new ArrayList<>();
    for (String name : names.isEmpty() ? all.keySet() : names) {
      Function<String, Experiment> experiment = all.get(name);
      if (experiment == null) {
        throw new UsageException(
            "there is no experiment " + name + ". " + Spelling.suggest(name, all.keySet()));
      }
      chosen.add(experiment.apply(name));
    }
    return chosen;
  }

  private Experiment thresholds(String name) {
    List<Trial> trials = new ArrayList<>();
    for (int size : new int[] {2, 10}) {
      Model model =
          new LinearModel.Shared(Dictionary.of(Matrix.identity(size, false)).inBlocksOf(size));
      List<Variant> variants =
          List.of(
              new Variant(
                  "F-BSBL-ii (b=1)", PAPER.withPrior(new Hyperprior(0, 1, -size / 2.0 - 0.5))),
              new Variant("F-BSBL-iii (a=1, c=1)", PAPER.withPrior(new Hyperprior(1, 0, 1))),
              rowFour(1),
              rowFour(2),
              new Variant("F-BSBL-v", PAPER.withPrior(Hyperprior.JEFFREYS)),
              CHI,
              ADAPTIVE);
      for (Variant variant : variants) {
        for (int step = 0; step <= 200; step++) {
          double alpha = step / 50.0;
          Matrix y = Matrix.vector(DoubleStream.generate(() -> alpha).limit(size).toArray());
          trials.add(
              new Trial(
                  "d = " + size,
                  variant.name(),
                  alpha,
                  new Recipe(model, variant.solver().withNoiseVariance(1)),
                  run -> Frame.of(y, Frame.Truth.NONE)));
        }
      }
    }
    return new Experiment(
        name,
        "Thresholding functions",
        Chart.Axis.linear("‖y‖ / √N"),
        1,
        trials,
        List.of(Panel.ESTIMATE));
  }

  private Experiment length(String name) {
    DoubleStream lengths =
        full ? DoubleStream.of(100, 200, 300, 400, 500) : DoubleStream.of(100, 200, 300);
    List<Trial> trials =
        sweep(
            lengths,
            rows ->
                blocks(rows, GaussianScene.paper((int) rows, 15, SEED), UnaryOperator.identity()));
    return new Experiment(
        name,
        "Error and run time against the signal length",
        Chart.Axis.linear("N"),
        runs,
        trials,
        List.of(Panel.NMSE, Panel.RUN_TIME));
  }

  private Experiment snr(String name) {
    List<Trial> trials =
        sweep(
            DoubleStream.of(-5, 0, 5, 10, 15, 20, 30),
            db -> blocks(db, GaussianScene.paper(200, db, SEED), UnaryOperator.identity()));
    return new Experiment(
        name,
        "Error and block classification against the SNR",
        Chart.Axis.linear("SNR (dB)"),
        runs,
        trials,
        List.of(Panel.NMSE, Panel.ACCURACY));
  }

  private Experiment iterations(String name) {
    GaussianScene scene = GaussianScene.paper(200, 15, SEED);
    List<Trial> trials =
        sweep(
            DoubleStream.of(1, 2, 3, 4, 5, 10, 20, 50, 100, 300),
            limit ->
                blocks(
                    limit,
                    scene,
                    solver ->
                        solver.algorithm().uses(Setting.ITERATION)
                            ? solver.withMaxIterations((int) limit)
                            : solver));
    return new Experiment(
        name,
        "Error and active blocks against the iterations",
        new Chart.Axis("iterations", true, List.of()),
        runs,
        trials,
        List.of(Panel.NMSE, Panel.ACTIVE));
  }

  private Experiment blockSize(String name) {
    int rows = full ? 500 : 200;
    Matrix phi = GaussianScene.dictionary(rows, 2 * rows, false, SEED);
    List<Trial> trials =
        sweep(
            DoubleStream.of(2, 5, 10, 20),
            size ->
                blocks(
                    size,
                    new GaussianScene(
                        phi,
                        (int) size,
                        GaussianScene.Weights.independent(rows / 5 / (int) size),
                        15),
                    UnaryOperator.identity()));
    return new Experiment(
        name,
        "Error against the block size",
        Chart.Axis.linear("block size d"),
        runs,
        trials,
        List.of(Panel.NMSE));
  }

  private Experiment sparsity(String name) {
    Matrix phi = GaussianScene.dictionary(200, 400, false, SEED);
    List<Trial> trials =
        sweep(
            DoubleStream.of(0.1, 0.2, 0.3, 0.4, 0.5, 0.6),
            ratio ->
                blocks(
                    ratio,
                    new GaussianScene(
                        phi,
                        10,
                        GaussianScene.Weights.independent((int) Math.round(20 * ratio)),
                        15),
                    UnaryOperator.identity()));
    return new Experiment(
        name,
        "Error against the sparsity ratio",
        Chart.Axis.linear("sparsity ratio δ"),
        runs,
        trials,
        List.of(Panel.NMSE));
  }

  /** The paper has 10 dB in this figure's caption and 20 dB in its text, so both are run. */
  private Experiment arraySize(String name) {
    List<Variant> variants =
        List.of(
            rowFour(1),
            rowFour(2),
            ADAPTIVE,
            new Variant("DOA-SBL", DOA_SBL.withComponentSnrDb(10)),
            TOLD_THREE);
    List<Trial> trials = new ArrayList<>();
    for (int db : new int[] {10, 20}) {
      for (int sensors : full ? new int[] {25, 50, 100, 200} : new int[] {25, 50, 100}) {
        variants.forEach(
            variant ->
                trials.add(
                    sources(
                        db + " dB",
                        variant,
                        sensors,
                        sensors,
                        ArrayScene.Signals.independent(1),
                        db)));
      }
    }
    return new Experiment(
        name,
        "Run time and OSPA against the array size",
        Chart.Axis.linear("sensors"),
        runs,
        trials,
        List.of(Panel.RUN_TIME, Panel.OSPA));
  }

  private Experiment correlation(String name) {
    List<Trial> trials = new ArrayList<>();
    for (double db = -2.5; db <= 15; db += 2.5) {
      for (double beta : new double[] {0, 0.5, 0.95}) {
        List<Variant> variants = new ArrayList<>(List.of(rowFour(beta < 0.9 ? 2 : 1.5), ADAPTIVE));
        if (beta == 0) {
          variants.addAll(
              List.of(new Variant("DOA-SBL", DOA_SBL.withComponentSnrDb(2)), TOLD_THREE));
        }
        for (Variant variant : variants) {
          Variant labelled =
              new Variant(variant.name() + ", β=" + TextTable.text(beta), variant.solver());
          trials.add(sources("", labelled, db, 100, new ArrayScene.Signals(10, beta, false), db));
        }
      }
    }
    return new Experiment(
        name,
        "OSPA against the SNR, for three source correlations",
        Chart.Axis.linear("array SNR (dB)"),
        runs,
        trials,
        List.of(Panel.OSPA));
  }

  private static List<Trial> sweep(DoubleStream values, DoubleFunction<Stream<Trial>> trialsAt) {
    return values.mapToObj(trialsAt).flatMap(Function.identity()).toList();
  }

  private static Stream<Trial> blocks(double x, GaussianScene scene, UnaryOperator<Fbsbl> adjust) {
    Model model = new LinearModel.Shared(Dictionary.of(scene.phi()).inBlocksOf(scene.blockSize()));
    return MAIN.stream()
        .map(
            variant ->
                new Trial(
                    "",
                    variant.name(),
                    x,
                    new Recipe(model, adjust.apply(variant.solver())),
                    run -> scene.draw(SEED, run).frame()));
  }

  /**
   * Three sources on a grid of 2N points over all of sin θ. The adaptive schedule is not told that.
   */
  private static Trial sources(
      String group,
      Variant variant,
      double x,
      int sensors,
      ArrayScene.Signals signals,
      double snrDb) {
    SensorArray array = SensorArray.uniformLine(sensors, 0.5, -1, null);
    ArrayScene scene =
        new ArrayScene(array, ANGLES_DEG, 0, array.fullGrid(2 * sensors), signals, snrDb);
    Gridding grid =
        new Gridding(
            OptionalInt.of(2 * sensors), variant.solver().algorithm() == Algorithm.ADAPTIVE, 1);
    Model model =
        DoaModel.of(
            array,
            -90,
            90,
            grid,
            new WeightStructure(Correlation.NONE, Correlation.ar1(signals.correlation())));
    return new Trial(
        group,
        variant.name(),
        x,
        new Recipe(model, variant.solver()),
        run -> scene.draw(SEED, run).frame());
  }

  private static Variant rowFour(double c) {
    return new Variant(
        "F-BSBL-iv (c=" + TextTable.text(c) + ")", PAPER.withPrior(Hyperprior.power(c)));
  }
}
