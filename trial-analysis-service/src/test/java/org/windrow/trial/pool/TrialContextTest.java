package org.windrow.trial.pool;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;

class TrialContextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t | rateUnit: kg/ha | Rate (kg N/ha)",
        "t | rateLayer: urea | urea;Rt_Apd",
        "t | design: d.geojson, rate: K2O | K2O",
        "t/inputs/seed | inputs: [{id: n, rate: a}, {id: seed, rate: b}] | seed;b"
      })
  void hasTheHarvestsSeasonAndTheNamesOfTheInput(String part, String settings, String names) {
    FieldDescription field =
        DescriptionReader.read(
            ("id: f\nlayers: [{id: y}, {id: urea, kind: applied, columns: {value: Rt_Apd}}]\n"
                    + "trials: [{id: t, "
                    + settings
                    + "}]")
                .getBytes(UTF_8),
            null);
    ObjectNode cleaned = JsonNodeFactory.instance.objectNode().put("season", "2021");
    cleaned.putObject("source").putArray("header").add("yield").add("Rate (kg N/ha)");

    TrialContext context =
        TrialContext.of(
            (Task.StateEstimates)
                new JobGraph(field).job(Names.estimates(part)).orElseThrow().task(),
            field,
            name -> Optional.ofNullable(name.equals(Names.cleaning("y")) ? cleaned : null));

    assertThat(TrialContext.of(context.texts()))
        .isEqualTo(new TrialContext("2021", List.of(names.split(";"))));
  }
}
