package org.fbsbl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.sensing.ChannelEstimator;
import org.fbsbl.sensing.DirectionFinder;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Component;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.Hyperprior;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.Observation;
import org.fbsbl.solver.Setting;
import org.fbsbl.spark.FbsblTransformer;
import org.fbsbl.spark.Summaries;
import org.junit.jupiter.api.Test;

/**
 * Holds the public Java API to the list in public-api.txt. A line may be added there, never
 * changed.
 */
class PublicApiTest {
  private static final List<Class<?>> API =
      List.of(
          Fbsbl.class,
          Algorithm.class,
          Setting.class,
          Goal.class,
          NoiseModel.class,
          Hyperprior.class,
          Dictionary.class,
          Correlation.class,
          Observation.class,
          Estimate.class,
          Component.class,
          Matrix.class,
          FbsblTransformer.class,
          Summaries.class,
          DirectionFinder.class,
          ChannelEstimator.class);

  /** Their Javadoc says "not public API". */
  private static final Pattern INTERNAL =
      Pattern.compile(
          "Matrix\\.(setAdjointOfRows|bytes|withColumnsScaled)\\(|Dictionary\\.(sampling|withColumnsOf|inBands|inRuns)\\(|Component\\.(location|meanVariance)"
              + "|Observation\\.ofStandIn|Estimate\\.(findings|denseMultipath)");

  @Test
  void theApiIsWhatTheListSays() throws IOException {
    List<String> actual =
        API.stream()
            .flatMap(PublicApiTest::signatures)
            .filter(line -> !INTERNAL.matcher(line).find())
            .toList();

    assertThat(actual)
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(Path.of("src/test/resources/public-api.txt")));
  }

  private static Stream<String> signatures(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .map(Type::getTypeName)
            .map(name -> type.getName() + " is a " + name);
    Stream<String> calls =
        Stream.<Executable>concat(
                Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
            .filter(PublicApiTest::isVisible)
            .map(Executable::toGenericString);
    Stream<String> fields =
        Stream.of(type.getDeclaredFields())
            .filter(PublicApiTest::isVisible)
            .map(Field::toGenericString);
    Stream<String> nested =
        Stream.of(type.getDeclaredClasses())
            .filter(inner -> Modifier.isPublic(inner.getModifiers()))
            .flatMap(PublicApiTest::signatures);
    return Stream.of(
            Stream.of(Modifier.toString(type.getModifiers()) + " " + type.getName()),
            supertypes,
            calls.sorted(),
            fields,
            nested)
        .flatMap(lines -> lines);
  }

  private static boolean isVisible(Member member) {
    return !member.isSynthetic()
        && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
  }
}
