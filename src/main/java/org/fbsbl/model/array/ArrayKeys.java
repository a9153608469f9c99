package org.fbsbl.model.array;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** The keys that describe an array's sensors. */
public record ArrayKeys(Section section, DataFiles files) {
  public static final List<String> KEYS =
      List.of(
          "sensors",
          "spacing_wavelengths",
          "positions_m",
          "frequency_hz",
          "speed_m_s",
          "phase_sign",
          "calibration",
          "manifold",
          "manifold_deg");

  /** In place of speed_m_s: a model's range of speeds, and a scene's speed for each source. */
  public static final String SPEEDS = "speed_range_m_s";

  public static final String TRUE_SPEEDS = "speeds_m_s";

  private static final double SPEED_OF_LIGHT = 299_792_458;
  private static final double SPEED_OF_SOUND = 343;

  /** With nearField, the job must tell the wavelength. */
  public Sensors read(boolean nearField) {
    if (section.has("manifold")) {
      return tables(1).get(0);
    }
    section.refuse("without manifold", "manifold_deg");
    int sign = sign();
    Matrix gains = gains();
    if (section.has("positions_m")) {
      Geometry geometry = geometry(wavelength(), sign, gains);
      if (!statesSpeed(section) && geometry.aperture() < Geometry.LEAST_APERTURE) {
        section.warn(
            "speed_m_s",
            "is not given, and at the speed of light the array is too small to tell directions."
                + " For sound in air, give 343");
      }
      return geometry;
    }
    section.refuse("without positions_m", SPEEDS, TRUE_SPEEDS);
    if (!nearField) {
      section.refuse("without positions_m", "frequency_hz", "speed_m_s");
    } else if (!section.has("frequency_hz")) {
      throw new UsageException(
          section.nameOf("frequency_hz") + " is missing; distances in metres need the wavelength");
    }
    return Geometry.uniformLine(
        section.required("sensors", Value::count),
        section.required("spacing_wavelengths", Value::positive),
        nearField ? wavelength() : Double.NaN,
        sign,
        gains);
  }

  /** The geometry at 1 Hz. For sound, physics fixes the sign. */
  public Geometry readAtOneHertz(boolean sound) {
    section.refuse("without manifold", "manifold_deg");
    section.refuse(
        "in a wideband model, which needs positions_m",
        "frequency_hz",
        "sensors",
        "spacing_wavelengths");
    return geometry(
        speed(sound ? SPEED_OF_SOUND : SPEED_OF_LIGHT),
        sound ? section.get("phase_sign", ArrayKeys::sign, 1) : sign(),
        gains());
  }

  private Geometry geometry(double wavelength, int sign, @Nullable Matrix gains) {
    section.refuse("as positions_m is given", "sensors", "spacing_wavelengths");
    List<double[]> points = positions();
    return Geometry.inMetres(
        points.stream().map(point -> new Vector3D(Arrays.copyOf(point, 3))).toList(),
        points.get(0).length == 1,
        wavelength,
        sign,
        gains);
  }

  /** A measured response for each of so many bands. */
  public List<Sensors> tables(int bands) {
    section.refuse(
        "as manifold is given",
        "sensors",
        "spacing_wavelengths",
        "positions_m",
        "speed_m_s",
        SPEEDS,
        TRUE_SPEEDS);
    Stream.of("phase_sign", "frequency_hz")
        .filter(section::has)
        .forEach(key -> section.warn(key, "has no effect, as the manifold was measured"));
    section.required("manifold", Value::text);
    List<Matrix> values = files.stack(section.require("manifold"));
    if (values.size() != bands) {
      throw section
          .require("manifold")
          .error(
              "it has "
                  + values.size()
                  + " bands, expected "
                  + (bands == 1
                      ? "sensors × angles, or else frequencies_hz"
                      : bands + " × sensors × angles, as in frequencies_hz"));
    }
    List<double[]> angles = angles(values.get(0).columns());
    List<Place> places =
        angles.stream()
            .map(row -> new Place(row[0], row.length > 1 ? row[1] : 0, Double.POSITIVE_INFINITY))
            .toList();
    Matrix calibration = gains();
    return values.stream()
        .<Sensors>map(
            band ->
                new ResponseTable(
                    band,
                    places,
                    angles.get(0).length > 1,
                    Sensors.gainsOf(calibration, band.rows())))
        .toList();
  }

  /** One row for each of a table's columns. A file may hold them either way round. */
  private List<double[]> angles(int expected) {
    Value value = section.require("manifold_deg");
    if (value.isList()) {
      return section.required(
          "manifold_deg", list -> rows(list, 2, "angles, or pairs [azimuth, elevation]"));
    }
    section.note("manifold_deg", value.text());
    Matrix stored = files.stack(value).get(0);
    Matrix table = stored.columns() == expected || stored.rows() == 1 ? stored.adjoint() : stored;
    if (table.columns() > 2) {
      throw value.error(
          value.text() + " is " + stored + ", expected G angles, or G × 2 with elevation");
    }
    return IntStream.range(0, table.rows())
        .mapToObj(row -> table.rowRange(row, 1).rowMajorRe())
        .toList();
  }

  public static boolean statesSpeed(Section section) {
    return section.has("speed_m_s") || section.has(SPEEDS);
  }

  /** Where each source has its own, the slowest, at which the array is largest. */
  private double speed(double usual) {
    if (section.has(SPEEDS)) {
      section.refuse("as " + SPEEDS + " is given", "speed_m_s");
      return Survey.outwards(section.require(SPEEDS), "speeds").from();
    }
    if (!section.has(TRUE_SPEEDS)) {
      return section.get("speed_m_s", Value::positive, usual);
    }
    section.refuse("as " + TRUE_SPEEDS + " is given", "speed_m_s");
    return section.require(TRUE_SPEEDS).items().stream()
        .mapToDouble(Value::positive)
        .min()
        .orElseThrow(() -> section.require(TRUE_SPEEDS).expected("a speed for each source"));
  }

  /** A file may also hold a row for each coordinate, as long as it has more than three sensors. */
  private List<double[]> positions() {
    Value value = section.require("positions_m");
    if (value.isList() || value.isNumber()) {
      return section.required("positions_m", ArrayKeys::points);
    }
    section.note("positions_m", value.text());
    List<Matrix> stack = files.positions(value);
    Matrix stored = stack.get(0);
    Matrix table = stored.columns() > 3 || stored.rows() == 1 ? stored.adjoint() : stored;
    if (stack.size() > 1 || table.columns() > 3 || Matrix.vector(table.rowMajorIm()).norm() > 0) {
      throw value.error(
          value.text()
              + " is "
              + (stack.size() > 1 ? stack.size() + " × " : "")
              + stored
              + ", expected real numbers, N × 1, N × 2 or N × 3");
    }
    return IntStream.range(0, table.rows())
        .mapToObj(row -> table.rowRange(row, 1).rowMajorRe())
        .toList();
  }

  private double wavelength() {
    return speed(SPEED_OF_LIGHT) / section.required("frequency_hz", Value::positive);
  }

  private @Nullable Matrix gains() {
    section.optional("calibration", Value::text);
    return section.peek("calibration").map(files::vector).orElse(null);
  }

  private int sign() {
    if (!section.has("phase_sign")) {
      throw new UsageException(
          section.nameOf("phase_sign")
              + " is missing. It has no default, as a wrong one mirrors every angle: give 1 for"
              + " steering vectors exp(+j2π p sin θ / λ), as in most recordings and toolboxes, or"
              + " -1 for the paper's.");
    }
    return section.required("phase_sign", ArrayKeys::sign);
  }

  private static int sign(Value value) {
    if (Math.abs(value.number()) != 1) {
      throw value.expected("1 or -1");
    }
    return (int) value.number();
  }

  private static List<double[]> points(Value list) {
    return rows(
        list,
        3,
        "the sensors' positions: numbers for a line, pairs [x, y] for a plane, or [x, y, z]");
  }

  private static List<double[]> rows(Value list, int longest, String expected) {
    List<double[]> rows = new ArrayList<>();
    for (Value item : list.items()) {
      rows.add(item.numbers());
      int size = rows.get(rows.size() - 1).length;
      if (size < 1 || size > longest || size != rows.get(0).length) {
        throw item.expected(expected);
      }
    }
    if (rows.isEmpty()) {
      throw list.expected(expected);
    }
    return rows;
  }
}
