package org.fbsbl.parquet;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.parquet.schema.MessageType;

/**
 * What pandas and Arrow keep in a file's footer, as Parquet has no place for it.
 *
 * @param counters pandas' evenly spaced index, by its name
 * @param ticksPerSecond the unit of each column of durations, by its name in lower case
 */
public record WriterNotes(Map<String, Counter> counters, Map<String, Long> ticksPerSecond) {
  public static final WriterNotes NONE = new WriterNotes(Map.of(), Map.of());

  /** Row i holds start + i · step. */
  public record Counter(long start, long step) {}

  /** Notes that make no sense are none: the columns can be read without them. */
  static WriterNotes read(Map<String, String> footer, MessageType schema, long rows) {
    Map<String, Counter> counters = counters(footer.getOrDefault("pandas", "{}"), rows);
    schema
        .getFields()
        .forEach(field -> counters.keySet().removeIf(field.getName()::equalsIgnoreCase));
    return new WriterNotes(counters, units(footer.getOrDefault("ARROW:schema", "")));
  }

  private static Map<String, Counter> counters(String pandas, long rows) {
    Map<String, Counter> counters = new TreeMap<>();
    try {
      for (JsonNode index : new ObjectMapper().readTree(pandas).path("index_columns")) {
        long start = index.path("start").asLong();
        long step = index.path("step").asLong();
        // Tools that filter or split a table copy its notes unchanged.
        if (index.path("kind").asText().equals("range")
            && index.path("name").isTextual()
            && step != 0
            && -Math.floorDiv(start - index.path("stop").asLong(), step) == rows) {
          counters.put(index.path("name").asText(), new Counter(start, step));
        }
      }
    } catch (JacksonException senseless) {
      counters.clear();
    }
    return counters;
  }

  /** From the flat buffer itself, as Arrow's reader fails on any type newer than Spark's Arrow. */
  private static Map<String, Long> units(String arrow) {
    Map<String, Long> units = new TreeMap<>();
    try {
      ByteBuffer bytes =
          ByteBuffer.wrap(Base64.getDecoder().decode(arrow)).order(ByteOrder.LITTLE_ENDIAN);
      bytes.position(
          bytes.getInt(0) == -1 ? 8 : 4); // A marker, in all but old files, and a length.
      Schema schema = new Schema();
      Message.getRootAsMessage(bytes).header(schema);
      for (int i = 0; i < schema.fieldsLength(); i++) {
        Field field = schema.fields(i);
        if (field.typeType() == Type.Duration) {
          Duration duration = new Duration();
          field.type(duration);
          units.put(field.name().toLowerCase(Locale.ROOT), (long) Math.pow(1000, duration.unit()));
        }
      }
    } catch (RuntimeException senseless) {
      units.clear();
    }
    return units;
  }
}
