package org.windrow.ingest.merge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.fact.Fact;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;
import org.windrow.model.result.Edit;
import org.windrow.model.result.Edit.Side;
import org.windrow.model.result.Merge;
import org.windrow.wording.Wording;

class EditMergerTest {
  private static final String ONE_FILE = "layers: [{id: y, file: y.csv}]";

  private Map<String, String> began = Map.of();
  private Map<String, String> sent = Map.of();
  private Map<String, String> stored = Map.of();
  private Side prefer;
  private boolean restore;

  private static JsonNode tree(String yaml) {
    try {
      return new YAMLMapper().readTree("{id: f, " + yaml + "}");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static FieldDescription field(JsonNode tree) {
    return DescriptionReader.read(Json.write(tree), null);
  }

  private Merge merge(String base, String mine, String theirs) {
    Edit.Version version = base == null ? null : new Edit.Version(tree(base), began);
    // As it would be read back from its topic.
    FieldDescription now = Json.read(Json.write(field(tree(theirs))), FieldDescription.class);
    return new EditMerger("f", new Edit(tree(mine), sent, version, prefer, restore))
        .with(now, stored, "tag");
  }

  private static void assertGives(Merge merge, String expected) {
    assertThat(new String(Json.write(field(merge.description())), UTF_8))
        .isEqualTo(new String(Json.write(field(tree(expected))), UTF_8));
  }

  private static List<String> said(List<Fact> facts) {
    return facts.stream().map(Wording.DEFAULT::say).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
layers: [{id: a}]          | layers: [{id: a}, {id: b}]          | layers: [{id: a}, {id: c}]          | layers: [{id: a}, {id: c}, {id: b}]
layers: [{id: a}]          | layers: [{id: b}, {id: a}]          | layers: [{id: a}, {id: c}]          | layers: [{id: b}, {id: a}, {id: c}]
layers: [{id: a}, {id: b}] | layers: [{id: b}, {id: a}]          | layers: [{id: a}, {id: b}, {id: c}] | layers: [{id: b}, {id: a}, {id: c}]
layers: [{id: a}, {id: b}] | layers: [{id: a}]                   | layers: [{id: b}, {id: a}, {id: c}] | layers: [{id: a}, {id: c}]
layers: [{id: a}]          | cellSize: 5, layers: [{id: a}]      | name: N, layers: [{id: a}]          | name: N, cellSize: 5, layers: [{id: a}]
layers: [{id: a}]          | cellSize: 5, layers: [{id: a}]      | cellSize: 5.0, layers: [{id: a}]    | cellSize: 5, layers: [{id: a}]
layers: [{id: a}]          | layers: [{id: a, crop: corn}]       | layers: [{id: a, cleaning: {max: 9}}] | layers: [{id: a, crop: corn, cleaning: {max: 9}}]
layers: [{id: a}]          | layers: [{id: a}], zoning: {radius: 19} | layers: [{id: a}], zoning: {classes: [2]} | layers: [{id: a}], zoning: {radius: 19, classes: [2]}
layers: [{id: a}]          | layers: [{id: a}], trials: [{id: t}] | layers: [{id: a}, {id: b}]         | layers: [{id: a}, {id: b}], trials: [{id: t, layer: a}]
layers: [{id: a}], trials: [{id: t}] | layers: [{id: a}, {id: b}], trials: [{id: t}] | layers: [{id: a}], trials: [{id: t, lmm: {}}] | layers: [{id: a}, {id: b}], trials: [{id: t, layer: a, lmm: {}}]
""")
  void editsOfDifferentThingsAreBothKept(String base, String mine, String theirs, String both) {
    Merge merge = merge(base, mine, theirs);
    assertThat(merge.conflicts()).isEmpty();
    assertGives(merge, both);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
layers: [{id: a}]          | layers: [{id: a, cleaning: {max: 9}}] | layers: [{id: a, cleaning: {max: 8}}] | set cleaning.max in the layer 'a' to '8', and you have set it to '9'
name: A                    | layers: []                            | name: B                               | set name in the field to 'B', and you have cleared it
layers: []                 | layers: [{id: a, crop: corn}]         | layers: [{id: a, kind: soil}]         | has also added the layer 'a'
layers: [{id: a}]          | layers: [{id: a, crop: corn}]         | layers: []                            | has removed the layer 'a', which you have changed
layers: [{id: a}]          | layers: []                            | layers: [{id: a, crop: corn}]         | has changed the layer 'a', which you have removed
layers: []                 | pool: {trials: [x/t]}                 | pool: {trials: [y/t]}                 | has also added the pool
layers: [{id: a}], trials: [{id: t}] | layers: [{id: a}], trials: [{id: t, usualRate: 90}] | layers: [{id: a}], trials: [{id: t, rateUnit: lb/ac}] | changed rateUnit in the trial 't'
""")
  void aConflictIsNamedAndGoesToThePreferredSide(
      String base, String mine, String theirs, String words) {
    Merge merge = merge(base, mine, theirs);
    assertThat(said(merge.conflicts())).singleElement().asString().contains(words);
    assertGives(merge, mine);
    prefer = Side.THEIRS;
    assertGives(merge(base, mine, theirs), theirs);
  }

  @Test
  void aMergeThatCouldNotBeStoredIsRefused() {
    String both = "layers: [{id: a}, {id: b}]";
    assertThatThrownBy(
            () -> merge(both, both + ", trials: [{id: t, layer: b}]", "layers: [{id: a}]"))
        .hasMessageContaining("'b'");
  }

  @Test
  void aFileThatWasReplacedUnderItsOwnNameIsAConflict() {
    began = Map.of("layers/y/file", "first");
    stored = Map.of("layers/y/file", "theirs");
    assertThat(merge(ONE_FILE, ONE_FILE, ONE_FILE).conflicts()).isEmpty();
    for (String revision : List.of("", "first")) {
      sent = Map.of("layers/y", revision);
      prefer = Side.MINE;
      Merge merge = merge(ONE_FILE, ONE_FILE, ONE_FILE);
      assertThat(said(merge.conflicts())).singleElement().asString().contains("file of the layer");
      assertThat(merge.files()).containsExactly("layers/y");
      prefer = Side.THEIRS;
      assertThat(merge(ONE_FILE, ONE_FILE, ONE_FILE).files()).isEmpty();
    }
  }

  @Test
  void aNewFileTakesTheirCleaningButNotTheOldFilesUnits() {
    began = stored = Map.of("layers/y/file", "first");
    sent = Map.of("layers/y", "");
    String cleaned = "layers: [{id: y, file: y.csv, cleaning: {max: 9}}]";
    Merge merge = merge(ONE_FILE, ONE_FILE, cleaned);
    assertThat(merge.conflicts()).isEmpty();
    assertGives(merge, cleaned);
    merge = merge(ONE_FILE, ONE_FILE, "layers: [{id: y, file: y.csv, units: {value: kg/ha}}]");
    assertThat(merge.conflicts()).hasSize(1);
    assertGives(merge, ONE_FILE);
  }

  @Test
  void aFileThatIsStoredAlreadyIsNotSentAgain() {
    stored = Map.of("layers/y/file", "same");
    sent = Map.of("layers/y", "same");
    assertThat(merge(null, ONE_FILE, ONE_FILE))
        .extracting(Merge::files, Merge::conflicts, Merge::notes)
        .containsOnly(List.of());
  }

  @Test
  void anEditWithNoBaseRemovesNoEntryAndSaysWhatItReplaces() {
    Merge merge =
        merge(
            null,
            "layers: [{id: a}]",
            "boundary: b.zip, layers: [{id: a, crop: corn}, {id: s, kind: soil}], pool: {trials:"
                + " [x/t]}");
    assertGives(
        merge, "boundary: b.zip, layers: [{id: a}, {id: s, kind: soil}], pool: {trials: [x/t]}");
    assertThat(said(merge.notes()))
        .hasSize(4)
        .contains(
            "kept the layer 's', which the server has and this description does not",
            "replaced crop in the layer 'a', which was 'corn'");
  }

  @Test
  void anEditWithNoBaseDoesNotUndoARedraw() {
    String plan = "boundary: b.zip, plans: [{id: p, %s inputs: [{id: n, usualRate: 90 kg/ha}]}]";
    assertGives(
        merge(null, plan.formatted(""), plan.formatted("redraw: 1,")),
        plan.formatted("redraw: 1,"));
  }

  @Test
  void whatSomeoneRemovedStaysAwayUnlessItIsToBeRestored() {
    assertGives(merge(ONE_FILE, ONE_FILE, "layers: []"), "layers: []");
    restore = true;
    Merge merge = merge(ONE_FILE, ONE_FILE, "layers: []");
    assertGives(merge, ONE_FILE);
    assertThat(said(merge.notes()))
        .containsExactly("put back the layer 'y', which someone else had removed");
  }
}
