package org.windrow.system;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.input.InputException;

@Tag("slow")
class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.windrow");

  private static final String STATING_FACTS =
      "vector spatial ingest.format ingest.reading cleaning geostat zoning trial";

  private static final Pattern COMMENT_OR_TEXT =
      Pattern.compile(
          "//.*|/\\*(?s:.*?)\\*/|'\\\\?.'|new Illegal\\w+Exception\\([^;]*;|\"((?:[^\"\\\\\\n"
              + "]++|\\\\.)*+)\"");

  /** A word that only a sentence has, beside another word. */
  private static final Pattern PROSE =
      Pattern.compile(
          "(?:^| )(?:[Tt]he|is|are|was|were|has|have|of|an|to|be|than|and|or|so|it|for|must|needs)"
              + " \\S|\\w (?:the|is|are|was|has|of|to|than|and|for)(?: |$)");

  private static String[] packages(String names) {
    return Arrays.stream(names.split(" +"))
        .map(name -> "org.windrow." + name + "..")
        .toArray(String[]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "wording, text",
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
                    packages(module + " text quantity fact wording " + allowed))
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
                "text quantity fact wording model vector spatial simulator ingest.format"
                    + " ingest.reading cleaning.method geostat.method geostat.structure"
                    + " zoning.method zoning.seasons trial.* dashboard.export"))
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
  void packagesFormNoCircles() {
    slices().matching("org.windrow.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void computingCodeWordsNothing() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(STATING_FACTS))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.windrow.wording..")
        .orShould()
        .callConstructor(InputException.class, String.class)
        .orShould()
        .callConstructor(InputException.class, String.class, Throwable.class)
        .orShould()
        .callMethodWhere(
            target(owner(type(InputException.class)))
                .and(target(nameMatching("quote|describe|getMessage"))))
        .check(CODE);
  }

  @Test
  void noSentenceStandsInTheSourceOfAResultOrOfTheReport() throws IOException {
    List<Path> sources;
    String folders =
        String.join(
                "|",
                (STATING_FACTS
                        + " model.field model.job model.result model.data model.json"
                        + " dashboard.report")
                    .split(" ", -1))
            .replace('.', '/');
    try (Stream<Path> all = Files.walk(Root.PATH)) {
      sources =
          all.filter(
                  file ->
                      Root.PATH
                          .relativize(file)
                          .toString()
                          .matches(
                              "(?!benchmarks).*/src/main/java/org/windrow/("
                                  + folders
                                  + ")/.*\\.java"))
              .toList();
    }
    assertThat(sources).hasSizeGreaterThan(300);
    assertThat(
            sentences("warnings.add(\"the rate is \" + rate); // it is a \"comment of the code\""))
        .hasSize(1);
    assertThat(
            sources.stream()
                .flatMap(
                    file ->
                        sentences(Programs.text(file))
                            .map(found -> file.getFileName() + ": " + found)))
        .isEmpty();
  }

  /** What a programmer is told of a broken invariant does not count. */
  private static Stream<String> sentences(String source) {
    return COMMENT_OR_TEXT
        .matcher(source)
        .results()
        .map(token -> token.group(1))
        .filter(text -> text != null && PROSE.matcher(text).find());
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
