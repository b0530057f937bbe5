package org.windrow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.ImportReport;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.wording.Wording;

/** What an import prints: the fields, the files that went into none, and each question once. */
final class ImportSummary {
  private ImportSummary() {}

  static void print(
      ImportReport report, List<String> failed, Path answers, Wording words, PrintWriter out) {
    for (ImportReport.Field field : report.fields()) {
      out.println(
          words.say(
              "farm.field",
              "name",
              field.name(),
              "id",
              field.id(),
              "area",
              Quantity.of(field.areaHa(), Unit.HECTARE)));
      for (ImportReport.Layer layer : field.layers()) {
        out.println(
            "  "
                + words.say(
                    "farm.layer",
                    "id",
                    layer.id(),
                    "crop",
                    layer.crop(),
                    "readings",
                    layer.readings()));
      }
    }
    byText(report.duplicates(), ImportReport.Duplicate::of, ImportReport.Duplicate::file)
        .forEach((of, files) -> out.println(words.say("farm.copies", "files", files, "of", of)));
    byText(report.skipped(), ImportReport.Skipped::reason, ImportReport.Skipped::file)
        .forEach(
            (why, files) -> out.println(words.say("farm.skipped", "files", files, "why", why)));
    for (ImportReport.Unplaced some : report.unplaced()) {
      out.println(words.say("farm.unplaced", "file", some.file(), "readings", some.readings()));
    }
    if (!failed.isEmpty()) {
      out.println(words.say("farm.failed", "fields", failed));
    }
    byText(report.questions(), each -> String.valueOf(each.number()), each -> each)
        .values()
        .forEach(alike -> ask(alike, answers, words, out));
  }

  /** With the entry that would answer it, ready to paste. */
  private static void ask(
      List<ImportReport.Question> alike, Path answers, Wording words, PrintWriter out) {
    ImportReport.Question first = alike.get(0);
    out.println();
    out.println(words.say("farm.question", "count", alike.size(), "question", first.fact()));
    out.println(words.say("farm.answer-in", "file", answers.toString()));
    out.println("- files: " + json(alike.stream().map(ImportReport.Question::file).toList()));
    for (InputException.Question asked : new LinkedHashSet<>(first.settings())) {
      List<String> path = asked.setting();
      if (!path.isEmpty()) {
        String value = path.size() == 1 ? "…" : "{" + json(path.get(1)) + ": …}";
        String choices = asked.choices().isEmpty() ? "" : "  # " + json(asked.choices());
        out.println("  " + path.get(0) + ": " + value + choices);
      }
    }
  }

  private static String json(Object value) {
    return new String(Json.write(value), UTF_8);
  }

  private static <T, V> Map<String, List<V>> byText(
      List<T> entries, Function<T, String> text, Function<T, V> value) {
    return entries.stream()
        .collect(
            Collectors.groupingBy(
                text, LinkedHashMap::new, Collectors.mapping(value, Collectors.toList())));
  }
}
