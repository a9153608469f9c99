package org.fbsbl.model.doa;

import java.util.ArrayList;
import java.util.List;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.fbsbl.linalg.Matrix;

/** The keys of a {@code doa} model that describe its sensors. */
final class ArrayKeys {
  private static final double SPEED_OF_LIGHT = 299_792_458;

  static final List<String> KEYS =
      List.of(
          "sensors",
          "spacing_wavelengths",
          "positions_m",
          "frequency_hz",
          "speed_m_s",
          "phase_sign",
          "calibration");

  private ArrayKeys() {}

  static SensorArray read(Section section, DataFiles files) {
    if (!section.has("phase_sign")) {
      throw new UsageException(
          "model.phase_sign is missing. It has no default, as a wrong one mirrors every angle: give"
              + " 1 for steering vectors exp(+j2π p sin θ / λ), as in most recordings and"
              + " toolboxes, or -1 for the paper's.");
    }
    int sign = section.required("phase_sign", ArrayKeys::sign);
    section.optional("calibration", Value::text);
    Matrix gains = section.peek("calibration").map(files::vector).orElse(null);
    if (!section.has("positions_m")) {
      section.refuse("without positions_m", "frequency_hz", "speed_m_s");
      int sensors = section.required("sensors", Value::count);
      return SensorArray.uniformLine(
          sensors, section.required("spacing_wavelengths", Value::positive), sign, gains);
    }
    section.refuse("as positions_m is given", "sensors", "spacing_wavelengths");
    double wavelength =
        section.get("speed_m_s", Value::positive, SPEED_OF_LIGHT)
            / section.required("frequency_hz", Value::positive);
    List<double[]> points = section.required("positions_m", ArrayKeys::points);
    double[] x = points.stream().mapToDouble(point -> point[0] / wavelength).toArray();
    return points.get(0).length == 1
        ? SensorArray.line(x, sign, gains)
        : SensorArray.plane(
            x, points.stream().mapToDouble(point -> point[1] / wavelength).toArray(), sign, gains);
  }

  private static int sign(Value value) {
    if (Math.abs(value.number()) != 1) {
      throw value.expected("1 or -1");
    }
    return (int) value.number();
  }

  private static List<double[]> points(Value list) {
    List<double[]> points = new ArrayList<>();
    for (Value item : list.items()) {
      points.add(item.numbers());
      int size = points.get(points.size() - 1).length;
      if (size < 1 || size > 2 || size != points.get(0).length) {
        throw item.expected("numbers for a line, or pairs [x, y] for a plane");
      }
    }
    if (points.isEmpty()) {
      throw list.expected("the sensors' positions");
    }
    return points;
  }
}
