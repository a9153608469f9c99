package org.fbsbl.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.fbsbl.model.Gridding;
import org.fbsbl.model.Model;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.model.WeightStructure;
import org.fbsbl.model.array.Coordinates;
import org.fbsbl.model.array.Geometry;
import org.fbsbl.model.array.Place;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.array.Sky;
import org.fbsbl.model.array.Survey;
import org.fbsbl.model.channel.ChannelModel;
import org.fbsbl.model.channel.ChannelScene;
import org.fbsbl.model.channel.Subcarriers;
import org.fbsbl.model.doa.ArrayScene;
import org.fbsbl.model.doa.DoaModel;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.model.linear.LinearModel;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.manifold.Phasors;

/** The benchmark's scenes. */
public enum BenchScene {
  /** The paper's main scene, N = 200. */
  A,
  /** The same at N = 500. */
  B,
  /** 100 sensors, 10 snapshots, 3 sources off the grid, 20 dB. */
  C,
  /** 256 subcarriers, 4 antennas, 12 paths, 20 dB. */
  D,
  /** A panel of 8 × 8 sensors, 10 snapshots, 3 sources in azimuth and elevation, 20 dB. */
  E,
  /** One second of three talkers in a room, at a square of four microphones, in 215 bands. */
  F,
  /** A diffuse channel: 200 paths on 64 of 128 subcarriers, 2 antennas, 20 dB. */
  G,
  /** A large array: as C, with 1,000 sensors. */
  H,
  /** A long frame: 5 sensors, 2,400,000 snapshots, 2 sources, 20 dB. */
  I;

  static final long SEED = 1;
  private static final Subcarriers SUBCARRIERS = Subcarriers.even(0, 78_125, 256);

  private static final Subcarriers WHOLE_BAND = Subcarriers.even(0, 312_500, 128);
  private static final Subcarriers PILOTS =
      new Subcarriers(
          Arrays.stream(new SeededRandom(SEED, 0).choose(64, 128))
              .sorted()
              .mapToDouble(n -> WHOLE_BAND.frequenciesHz()[n])
              .toArray());

  private static final double FAR = Double.POSITIVE_INFINITY;

  /** A solver to time, by its name in a job file. */
  record Contender(String name, Fbsbl solver) {}

  Scene scene() {
    return switch (this) {
      case A -> GaussianScene.paper(200, 15, SEED);
      case B -> GaussianScene.paper(500, 15, SEED);
      case I ->
          new ArrayScene(
              line(),
              new double[] {-20, 25},
              1,
              null,
              ArrayScene.Signals.independent(2_400_000),
              20);
      case C, H ->
          new ArrayScene(
              line(), new double[] {-2, 3, 50}, 1, null, ArrayScene.Signals.independent(10), 20);
      case E ->
          new ArrayScene(
              panel(),
              List.of(new Place(-100, 30, FAR), new Place(20, 50, FAR), new Place(130, 70, FAR)),
              new double[3],
              5,
              null,
              ArrayScene.Signals.independent(10),
              20);
      case F -> new RoomScene();
      case G ->
          new ChannelScene(
              PILOTS.manifold(),
              WHOLE_BAND.manifold(),
              2,
              new ChannelScene.Clusters(200, 1, 0, 8e-7, 0, 20),
              20);
      case D ->
          new ChannelScene(
              SUBCARRIERS.manifold(),
              SUBCARRIERS.manifold(),
              4,
              new ChannelScene.Clusters(12, 1, 0, 5e-6, 0, 10),
              20);
    };
  }

  /** The default solver first. */
  List<Contender> contenders() {
    Contender adaptive =
        new Contender(
            "adaptive",
            Fbsbl.defaults().withGoal(this == D || this == G ? Goal.RECONSTRUCT : Goal.DETECT));
    Contender paper = new Contender("paper", Fbsbl.using(Algorithm.PAPER));
    Contender bo = new Contender("bsbl-bo", Fbsbl.using(Algorithm.BSBL_BO));
    Fbsbl em = Fbsbl.using(Algorithm.BSBL_EM);
    Contender oracle = new Contender("oracle", Fbsbl.using(Algorithm.ORACLE));
    return switch (this) {
      case A, B ->
          List.of(
              adaptive,
              paper,
              bo,
              new Contender("bsbl-em", em),
              new Contender(
                  "bsbl-em, pruned as bsbl-bo",
                  em.withPruneBelow(Algorithm.BSBL_BO.defaultPruneBelow())),
              new Contender("va-bsbl", Fbsbl.using(Algorithm.VA_BSBL)),
              oracle);
      case C ->
          List.of(
              adaptive,
              paper,
              bo,
              new Contender("doa-sbl, told 3", Fbsbl.using(Algorithm.DOA_SBL).withMaxActive(3)),
              oracle);
      case F, H, I -> List.of(adaptive);
      case D, E, G -> List.of(adaptive, paper, bo);
    };
  }

  /** Solvers that stay on the grid get two points for each sensor or subcarrier. */
  Model model(Scene scene, Algorithm algorithm) {
    boolean refined = algorithm == Algorithm.ADAPTIVE;
    double period = SUBCARRIERS.unambiguousDelay();
    return switch (this) {
      case A, B ->
          new LinearModel.Shared(Dictionary.of(((GaussianScene) scene).phi()).inBlocksOf(10));
      case C, H, I ->
          DoaModel.of(
              line(),
              -90,
              90,
              new Gridding(
                  refined ? OptionalInt.empty() : OptionalInt.of(2 * line().manifold().rows()),
                  refined,
                  1),
              WeightStructure.NONE);
      case F -> RoomScene.model();
      case G ->
          ChannelModel.of(
              PILOTS,
              WHOLE_BAND,
              new double[] {-1.6e-6, 1.6e-6},
              new Gridding(OptionalInt.of(256), refined, 1),
              WeightStructure.NONE);
      case E ->
          DoaModel.of(
              new Survey(panel(), panel().coverage()),
              new Gridding(OptionalInt.empty(), refined, 1),
              WeightStructure.NONE);
      case D ->
          ChannelModel.of(
              SUBCARRIERS,
              SUBCARRIERS,
              new double[] {-period / 2, period / 2},
              new Gridding(OptionalInt.of(512), refined, 1),
              WeightStructure.NONE);
    };
  }

  /** How many of its frames are held and timed. */
  int frames() {
    return this == I ? 2 : 64;
  }

  /** A job draws thousands of frames, and these take longer to draw than to solve. */
  public boolean suitsJob() {
    return this != F && this != I;
  }

  /** Made when it is needed, as every command loads this class. */
  private static SensorArray panel() {
    return SensorArray.of(
        new Geometry(
            IntStream.range(0, 64)
                .mapToObj(n -> new Vector3D(0.5 * (n % 8), 0.5 * Math.floorDiv(n, 8), 0))
                .toList(),
            false,
            Double.NaN,
            1,
            Phasors.unitGains(64)),
        Coordinates.far(Sky.ABOVE));
  }

  private SensorArray line() {
    return SensorArray.uniformLine(this == I ? 5 : this == H ? 1000 : 100, 0.5, 1, null);
  }
}
