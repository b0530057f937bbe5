package org.windrow.ingest.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.spatial.geometry.Shapes;

class TreatmentTextsTest {
  private static final String SQUARE =
      "{\"type\": \"Polygon\", \"coordinates\": [[[-93.%1$d, 42], [-93.%1$d1, 42], [-93.%1$d1,"
          + " 42.001], [-93.%1$d, 42]]]}";

  /** Takes each polygon's properties, with single quotes. */
  private static List<String> labels(@Nullable String column, String... properties) {
    String features =
        IntStream.range(0, properties.length)
            .mapToObj(
                k ->
                    "{\"type\": \"Feature\", \"properties\": {"
                        + properties[k].replace('\'', '"')
                        + "}, \"geometry\": "
                        + SQUARE.formatted(501 + k)
                        + "}")
            .collect(Collectors.joining(","));
    byte[] file =
        ("{\"type\": \"FeatureCollection\", \"features\": [" + features + "]}")
            .getBytes(StandardCharsets.UTF_8);
    return Shapes.of(
            Samples.read(
                    file,
                    upload ->
                        ShapeReader.design(
                            upload, new Task.ReadDesign(null, column, column != null)))
                .blob(Names.SHAPES))
        .labels();
  }

  @Test
  void aDesignKeepsItsNamesAsWritten() {
    assertThat(
            labels(
                "hybrid",
                "'hybrid': '1.10'",
                "'hybrid': '12E3'",
                "'hybrid': '0339'",
                "'hybrid': '1,100'",
                "'hybrid': 2.0"))
        .containsExactly("1.10", "12E3", "0339", "1,100", "2");
  }

  @Test
  void polygonsThatNothingTellsApartAreTreated() {
    assertThat(labels(null, "")).containsExactly("treated");
    assertThat(
            labels(
                null,
                "'id': 1, 'Shape_Area': 5, 'farm': 'A'",
                "'id': 2, 'Shape_Area': 6, 'farm': 'A'"))
        .containsExactly("treated", "treated");
    assertThatThrownBy(() -> labels(null, "'product': 'A'", "'product': 'B'"))
        .hasMessageContaining("product");
  }

  @Test
  void aTableKeepsItsNamesAndReadsItsRatesByItsDecimalMark() {
    byte[] field =
        "layers: [{id: a, crs: none}]\ntrials: [{id: h, treatment: hybrid}, {id: n, rate: dose}]"
            .getBytes(StandardCharsets.UTF_8);
    Task.ReadLayer task =
        (Task.ReadLayer)
            new JobGraph(DescriptionReader.read(field, "f"))
                .job(Names.readings("a"))
                .orElseThrow()
                .task();
    byte[] file =
        "hybrid;dose;yield (t/ha)\n1.10;1,50;9,5\n1,10;0;9,1\n1.100;2,5;9,2\n0339;0;9,3\n"
            .getBytes(StandardCharsets.UTF_8);
    Table attributes =
        Samples.read(file, upload -> LayerReader.read(upload, task)).table(Names.ATTRIBUTES);
    assertThat(attributes.textColumn("hybrid")).containsExactly("1.10", "1,10", "1.100", "0339");
    assertThat(attributes.textColumn("dose")).containsExactly("1.5", "0", "2.5", "0");
  }
}
