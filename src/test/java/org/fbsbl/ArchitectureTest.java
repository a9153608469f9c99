package org.fbsbl;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.fbsbl");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          linalg   |
          solver   | linalg
          format   | linalg
          model    | linalg solver
          score    | linalg solver model
          simulate | linalg solver model
          job      | linalg solver model format simulate
          spark    | linalg solver model score job parquet
          parquet  |
          campaign | linalg solver model format simulate score job spark parquet
          exchange | linalg model format job spark campaign
          report   | linalg solver model job spark campaign
          """)
  void aLayerUsesOnlyThoseBelowIt(String layer, String below) {
    List<String> allowed = List.of((layer + " " + below).split(" "));

    assertThat(
            PRODUCT.stream()
                .filter(type -> type.getPackageName().equals("org.fbsbl." + layer))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(
                    dependency ->
                        dependency.getTargetClass().getBaseComponentType().getPackageName())
                .filter(name -> name.startsWith("org.fbsbl."))
                .map(name -> name.substring("org.fbsbl.".length()))
                .distinct())
        .isSubsetOf(allowed);
  }

  @Test
  void theNumericsKnowNoCluster() {
    noClasses()
        .that()
        .resideInAnyPackage("..linalg", "..solver", "..model", "..score", "..simulate", "..format")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..")
        .check(PRODUCT);
  }

  @Test
  void onlyLinalgCallsNetlib() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..linalg")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.ludovic..")
        .check(PRODUCT);
  }

  @Test
  void noScalaTypeTiesTheJarToOneScalaVersion() {
    noClasses().should().dependOnClassesThat().resideInAPackage("scala..").check(PRODUCT);
  }
}
