package org.windrow.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.Table;

@Tag("slow")
class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.windrow");

  private static String[] packages(String names) {
    return Arrays.stream(names.split(" +"))
        .map(name -> "org.windrow." + name + "..")
        .toArray(String[]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "model, model",
    "vector, vector",
    "spatial, model vector",
    "messaging, model",
    "http, model messaging",
    "simulator, model spatial",
    "ingest, model spatial messaging http",
    "cleaning, model spatial messaging",
    "geostat, model vector spatial messaging",
    "zoning, model spatial messaging",
    "trial, model vector spatial messaging",
    "dashboard, model spatial messaging http",
    "cli, model simulator",
    "stack, model messaging broker",
    "oneoff, model messaging cli ingest cleaning geostat zoning trial dashboard"
  })
  void aModuleUsesOnlyItsOwnAndTheSharedOnesListed(String module, String allowed) {
    classes()
        .that()
        .resideInAnyPackage(packages(module))
        .should()
        .onlyDependOnClassesThat(
            com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage(
                    packages(module + " " + allowed))
                .or(
                    com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage(
                        "org.windrow..")))
        .check(CODE);
  }

  @Test
  void theModelAndTheAlgorithmsKnowNoFramework() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages(
                "model vector spatial simulator ingest.format ingest.reading cleaning.method"
                    + " geostat.method geostat.structure zoning.method zoning.seasons"
                    + " trial.* dashboard.export"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.quarkus..",
            "io.smallrye..",
            "jakarta..",
            "org.eclipse.microprofile..",
            "org.jboss..",
            "org.apache.kafka..",
            "org.windrow.messaging..")
        .check(CODE);
  }

  @Test
  void tablesAreReadByTheMethodsThatSayWhetherAColumnIsOptional() {
    noClasses()
        .should()
        .callMethod(Table.class, "numbers", String.class)
        .orShould()
        .callMethod(Table.class, "texts", String.class)
        .check(CODE);
  }

  @Test
  void onlyTheBackboneProducesToKafkaOrOpensACache() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages("messaging examples"))
        // A GeoPackage is an SQLite file, and the EPSG data set a database.
        .and()
        .haveNameNotMatching(".*\\.(GeoPackage|EpsgData).*")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(Kafka(Producer|Consumer)|Admin|Emitter)|java\\.sql\\..*")
        .check(CODE);
  }
}
