package org.fbsbl;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final String ROOT = "org.fbsbl.";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.fbsbl");

  /** From the bottom up. A package uses only those on earlier lines, so there is no cycle. */
  private static final List<String> LAYERS =
      List.of(
          "linalg.single",
          "linalg chart parquet",
          "format solver.manifold solver.noise",
          "solver.dictionary config track",
          "solver.core",
          "solver.fault solver.dense",
          "solver.reference solver.adaptive",
          "solver.selection",
          "solver.wideband",
          "solver",
          "model",
          "model.array model.trouble",
          "model.linear model.doa model.channel job",
          "spark sensing description",
          "campaign.recording campaign.arrays campaign.lake",
          "campaign.fs campaign.input",
          "campaign.store",
          "campaign",
          "exchange report",
          "experiment",
          "cli");

  /** The API's values, which the solver's subpackages use rather than have each a second time. */
  private static final List<String> API_VALUES =
      List.of("Correlation", "Goal", "Hyperprior", "NoiseModel");

  private static final int MOST_FILES = 28;
  private static final int LARGEST_CYCLE = 10;

  @Test
  void aPackageUsesOnlyThoseBelowIt() {
    uses()
        .forEach(
            (from, targets) ->
                assertThat(targets)
                    .as(from)
                    .allMatch(
                        to ->
                            packageOf(to).equals(packageOf(from))
                                || layer(to) < layer(from)
                                || (from.startsWith("solver.")
                                    && API_VALUES.contains(to.replace("solver.", "")))));
  }

  @Test
  void packagesAndCyclesStaySmall() {
    Map<String, Set<String>> uses = uses();
    Map<String, Set<String>> reach = new TreeMap<>();
    uses.keySet().forEach(type -> reach.put(type, reachable(type, uses, new TreeSet<>())));

    assertThat(
            uses.keySet().stream()
                .collect(Collectors.groupingBy(ArchitectureTest::packageOf))
                .values())
        .allMatch(files -> files.size() <= MOST_FILES);
    reach.forEach(
        (type, others) ->
            assertThat(others.stream().filter(other -> reach.get(other).contains(type)))
                .hasSizeLessThanOrEqualTo(LARGEST_CYCLE));
  }

  @Test
  void noTwoClassesDifferOnlyInPackageOrPlural() {
    assertThat(uses().keySet().stream().map(type -> type.replaceAll(".*\\.|s$", "")))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          org.apache.spark..       | ..parquet ..spark ..campaign.. ..exchange ..report ..experiment ..cli
          org.apache.hadoop..      | ..parquet ..spark ..campaign.. ..exchange ..report ..experiment ..cli ..config ..job
          dev.ludovic..            | ..linalg
          org.fbsbl.model.*        | ..model.* ..experiment ..job ..sensing ..description
          org.fbsbl.solver.fault   | ..solver..
          org.fbsbl.solver.core    | ..solver..
          scala..                  | nowhere
          """)
  void onlySomePackagesKnow(String known, String knowers) {
    noClasses()
        .that()
        .resideOutsideOfPackages(knowers.split(" "))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(known)
        .check(PRODUCT);
  }

  @Test
  void ofTheNoiseOnlyFindingsLeaveTheSolver() {
    uses()
        .forEach(
            (from, targets) ->
                assertThat(targets)
                    .as(from)
                    .allMatch(
                        to ->
                            from.startsWith("solver.")
                                || !to.startsWith("solver.noise.")
                                || to.equals("solver.noise.Finding")));
  }

  /** For each file's class, the other files' that it names. */
  private static Map<String, Set<String>> uses() {
    Map<String, Set<String>> uses = new TreeMap<>();
    PRODUCT.stream()
        .filter(type -> !type.getName().endsWith("package-info"))
        .forEach(
            type ->
                uses.computeIfAbsent(file(type.getName()), name -> new TreeSet<>())
                    .addAll(
                        type.getDirectDependenciesFromSelf().stream()
                            .map(
                                dependency ->
                                    dependency.getTargetClass().getBaseComponentType().getName())
                            .filter(name -> name.startsWith(ROOT))
                            .map(ArchitectureTest::file)
                            .toList()));
    return uses;
  }

  private static Set<String> reachable(
      String from, Map<String, Set<String>> uses, Set<String> seen) {
    if (seen.add(from)) {
      uses.get(from).forEach(next -> reachable(next, uses, seen));
    }
    return seen;
  }

  private static String file(String className) {
    return className.substring(ROOT.length()).replaceAll("\\$.*", "");
  }

  private static String packageOf(String type) {
    return type.substring(0, type.lastIndexOf('.'));
  }

  private static int layer(String type) {
    return IntStream.range(0, LAYERS.size())
        .filter(i -> List.of(LAYERS.get(i).split(" ")).contains(packageOf(type)))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no layer has " + type));
  }
}
