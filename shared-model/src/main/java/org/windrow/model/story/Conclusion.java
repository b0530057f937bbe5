package org.windrow.model.story;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.windrow.quantity.UnitSystem;
import org.windrow.wording.Summaries;
import org.windrow.wording.Wording;

/** What a verdict, a prescription, a plan or a pool comes to, in its own sentences. */
public record Conclusion(String heading, List<String> grounds, List<String> caveats) {
  /**
   * Takes the result's summary. One that was stored without facts has its sentences in two systems
   * of units, and a verdict of format 1 has them as one text.
   */
  public static Optional<Conclusion> of(JsonNode summary, Wording words) {
    JsonNode said = Summaries.worded(summary, words);
    String suffix = words.units() == UnitSystem.US ? "Us" : "";
    JsonNode verdict = suffix.isEmpty() ? said : said.path("us");
    List<String> sentences =
        texts(
            verdict.hasNonNull("advice")
                ? Stream.of("advice", "gain", "money").map(verdict::path)
                : Stream.concat(
                    Stream.of(said.path("verdict" + suffix)),
                    said.path("sentences" + suffix).valueStream()));
    List<String> caveats = texts(verdict.path("caveats").valueStream());
    return sentences.stream()
        .findFirst()
        .map(first -> new Conclusion(first, sentences.subList(1, sentences.size()), caveats));
  }

  private static List<String> texts(Stream<JsonNode> nodes) {
    return nodes.map(node -> node.asText("")).filter(text -> !text.isEmpty()).toList();
  }
}
