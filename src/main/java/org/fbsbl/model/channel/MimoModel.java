package org.fbsbl.model.channel;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.fbsbl.config.Limits;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Audit;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Gridding;
import org.fbsbl.model.MapChart;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.Model;
import org.fbsbl.model.Quantity;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.model.Terms;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Coordinates;
import org.fbsbl.model.array.Maps;
import org.fbsbl.model.array.MirrorAudit;
import org.fbsbl.model.array.Survey;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.Kronecker;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.ProductGrid;
import org.fbsbl.solver.manifold.Surroundings;
import org.fbsbl.track.Space;

/**
 * The paths of a channel at an array of antennas, each with a delay and a direction.
 *
 * @param delays the same channel, without the array
 * @param directions the array's own search
 */
public record MimoModel(
    ChannelModel delays,
    Survey survey,
    Continuum directions,
    Continuum continuum,
    Dictionary dictionary)
    implements Model {
  /** Of a search's directions. A few antennas have few lobes, which are no bells. */
  private static final int FEWEST_DIRECTIONS = 16;

  public static MimoModel of(ChannelModel delays, Survey survey) {
    if (survey.array().coordinates().dimensions() > 2) {
      throw new IllegalArgumentException(
          "a path has at most three coordinates, so give the array an elevation or a distance, not"
              + " both");
    }
    Continuum directions = survey.sample(new Gridding(OptionalInt.of(FEWEST_DIRECTIONS), true, 1));
    Continuum joint = joint(delays, directions);
    boolean whole = directions.domain() instanceof Interval range && range.periodic();
    Surroundings outside =
        new Surroundings(
            survey.surroundings().filter(all -> !whole).map(all -> joint(delays, all)).orElse(null),
            null);
    return new MimoModel(
        delays,
        survey,
        directions,
        joint,
        delays.dictionary().withColumnsOf(Dictionary.sampling(joint, outside)));
  }

  private static Continuum joint(ChannelModel delays, Continuum directions) {
    Grid grid = delays.continuum().grid();
    Limits.require(
        "the number of grid points",
        (double) grid.points() * directions.grid().points(),
        Limits.GRID_POINTS);
    return new Continuum(
        new Kronecker(delays.continuum().manifold(), directions.manifold()),
        new ProductGrid(grid, directions.grid()),
        1,
        true);
  }

  @Override
  public Dictionary dictionaryFor(Frame frame) {
    int antennas = directions.manifold().rows();
    if (frame.y().re().length != (long) dictionary.rows() * antennas) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "y_re has %d values, expected %d subcarriers × %d antennas, as in model.array",
              frame.y().re().length,
              dictionary.rows(),
              antennas));
    }
    return dictionary;
  }

  @Override
  public OptionalInt rows() {
    return delays.rows();
  }

  @Override
  public Multipath interpret(Estimate estimate) {
    Kronecker output = new Kronecker(delays.output(), directions.manifold());
    Limits.require("the number of channel values", output.rows(), Limits.FRAME_VALUES);
    Arrivals arrivals = Arrivals.of(continuum, estimate);

    Matrix channel = output.sum(arrivals.positions(), arrivals.amplitudes());
    Optional<Multipath> dense = estimate.denseMultipath().map(delays::interpret);
    for (int j = 0; j < channel.columns() && dense.isPresent(); j++) {
      // Of an antenna that was left out, only the specular paths are known.
      Matrix column = dense.get().channel().columnRange(j, 1);
      if (column.norm() > 0) {
        channel.setBlock(0, j, column);
      }
    }
    return new Multipath.ByDelayAndAngle(
        arrivals,
        channel,
        dense.map(Multipath::arrivals).orElse(arrivals),
        new Bearings(coordinates(), arrivals.locations().stream().map(Location::tail).toList()));
  }

  @Override
  public List<ResultColumn> columns() {
    return ResultColumn.withAmplitudes(
        Stream.concat(Bearings.columns(coordinates()).stream(), ChannelModel.COLUMNS.stream())
            .toList());
  }

  @Override
  public Space space() {
    return delays.space().and(survey.space());
  }

  @Override
  public List<Quantity> quantities() {
    return Stream.concat(delays.quantities().stream(), Bearings.quantities(coordinates()).stream())
        .toList();
  }

  @Override
  public List<String> truthLists() {
    return Bearings.truthLists(coordinates());
  }

  @Override
  public List<MapChart> maps() {
    Maps maps = new Maps(survey);
    return Stream.concat(
            Stream.of(maps.against("Delay and angle", ChannelModel.DELAY)), maps.all().stream())
        .toList();
  }

  @Override
  public Terms terms() {
    return delays.terms();
  }

  @Override
  public List<Mistake> mistakes() {
    return delays.mistakes();
  }

  @Override
  public List<Audit> audits() {
    return MirrorAudit.of(survey.array());
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(
            delays.warnings().stream(),
            survey.array().warnings(directions, "model.array.range_deg").stream())
        .toList();
  }

  private Coordinates coordinates() {
    return survey.array().coordinates();
  }
}
