package org.windrow.dashboard.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.qute.Engine;
import io.quarkus.qute.HtmlEscaper;
import io.quarkus.qute.ReflectionValueResolver;
import io.quarkus.qute.Template;
import io.quarkus.qute.Variant;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;
import org.windrow.wording.Wording;

/**
 * A field's story on one page that needs nothing else, not even scripts. The same results give the
 * same bytes.
 */
public final class Report {
  private static final Template TEMPLATE =
      Engine.builder()
          .addDefaults()
          .addValueResolver(new ReflectionValueResolver())
          .addResultMapper(new HtmlEscaper(List.of(Variant.TEXT_HTML)))
          .build()
          .parse(
              new String(Legend.resource("/org/windrow/dashboard/report/report.html"), UTF_8),
              Variant.forContentType(Variant.TEXT_HTML));

  private static final List<String> FILE_KEYS =
      List.of("file", "boundary", "design", "exclusions", "abLine");

  private Report() {}

  /** Has the template parsed now, by loading this class. */
  public static void prepare() {}

  public static String write(Sources sources) {
    FieldDescription field = sources.field();
    Wording words = sources.words();
    List<Section> sections = new ArrayList<>(List.of(PoolSection.of(sources)));
    field.trials().forEach(trial -> sections.addAll(TrialSection.of(sources, trial)));
    field.allPlans().forEach(plan -> sections.add(PlanSection.of(sources, plan.id())));
    field.layers().forEach(layer -> sections.add(LayerSection.of(sources, layer.id())));
    sections.add(ZoneSections.zones(sources));
    sections.add(ZoneSections.stability(sources));
    sections.add(MethodsSection.of(sources));
    String description = withoutFolders(Json.MAPPER.valueToTree(field)).toString();
    return TEMPLATE
        .data("language", words.language().label())
        .data("title", requireNonNullElse(field.name(), field.id()))
        .data("kind", words.say("report.title"))
        .data("caution", words.say("report.caution", "state", sources.status().state()))
        .data("sections", sections.stream().filter(Section::hasContent).toList())
        .data("download", words.say("report.download"))
        .data(
            "description",
            URLEncoder.encode(description, UTF_8).replace("+", "%20").replace("%2F", "/"))
        .render();
  }

  /** A report is passed on, and a path tells of its author's machine. */
  private static JsonNode withoutFolders(JsonNode description) {
    for (String key : FILE_KEYS) {
      for (JsonNode parent : description.findParents(key)) {
        if (parent.get(key).isTextual()) {
          ((ObjectNode) parent)
              .put(key, parent.get(key).asText().replaceFirst("(?s).*[/\\\\](?=[^/\\\\])", ""));
        }
      }
    }
    return description;
  }
}
