package org.windrow.model.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;

/**
 * How a farm's files were sorted. Every file that was given is in a layer, a field's boundary, the
 * duplicates, the skipped or the questions.
 *
 * @param unplaced the files of which some readings lie in no field
 * @param originals the files that the import's folder keeps, and so sorts again next time
 */
public record ImportReport(
    String farm,
    List<Field> fields,
    List<Duplicate> duplicates,
    List<Skipped> skipped,
    List<Question> questions,
    List<Unplaced> unplaced,
    List<Original> originals) {
  public static final String FILE = "import.json";

  /**
   * A field of the farm.
   *
   * @param boundary the files that gave its outline; none if that was drawn from readings
   * @param outline as GeoJSON
   */
  public record Field(
      String id,
      String name,
      double areaHa,
      double lon,
      double lat,
      List<Layer> layers,
      List<String> boundary,
      JsonNode outline) {}

  /**
   * One harvest, application or survey.
   *
   * @param settings its entry in the description, as the import wrote it
   */
  public record Layer(
      String id,
      LayerKind kind,
      @Nullable String season,
      @Nullable String crop,
      int readings,
      List<String> files,
      ObjectNode settings) {}

  public record Duplicate(String file, String of) {}

  public record Skipped(String file, String reason, Fact fact) {}

  /**
   * Files that share a question have the same number and text.
   *
   * @param settings those that would answer it
   */
  public record Question(
      String file,
      int number,
      String question,
      Fact fact,
      List<InputException.Question> settings) {}

  public record Unplaced(String file, int readings) {}

  /**
   * A file that the import's folder keeps.
   *
   * @param files its name, and then those of the files that go with it
   * @param path from the import's folder
   */
  public record Original(List<String> files, String sha256, String path) {}
}
