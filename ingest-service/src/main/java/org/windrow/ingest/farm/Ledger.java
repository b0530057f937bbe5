package org.windrow.ingest.farm;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.ImportReport;

/** Accounts for the files, and the readings, that went into no layer. */
final class Ledger {
  private record Asked(int number, Fact fact) {}

  private final Function<Fact, String> words;
  private final Set<ImportReport.Duplicate> duplicates = new LinkedHashSet<>();
  private final Set<ImportReport.Skipped> skipped = new LinkedHashSet<>();
  private final Set<ImportReport.Question> questions = new LinkedHashSet<>();
  private final Map<List<Object>, Asked> asked = new HashMap<>();
  private final Map<String, Integer> unplaced = new TreeMap<>();

  Ledger(Function<Fact, String> words) {
    this.words = words;
  }

  void duplicate(List<String> files, String of) {
    files.forEach(file -> duplicates.add(new ImportReport.Duplicate(file, of)));
  }

  void skip(List<String> files, Fact why) {
    files.forEach(file -> skipped.add(new ImportReport.Skipped(file, words.apply(why), why)));
  }

  /**
   * Files of one {@code make} share a question, in the words of the first. Others may need another
   * answer to the same words.
   */
  void ask(List<String> files, InputException fault, Object make) {
    Fact own = bare(fault.fact());
    Asked first =
        asked.computeIfAbsent(
            List.of(own.kind(), make, fault.questions()), key -> new Asked(asked.size() + 1, own));
    for (String file : files) {
      questions.add(
          new ImportReport.Question(
              file, first.number(), words.apply(first.fact()), first.fact(), fault.questions()));
    }
  }

  void unplaced(String file, int readings) {
    if (readings > 0) {
      unplaced.merge(file, readings, Integer::sum);
    }
  }

  /** Without the file's name, which the report gives beside it. */
  static Fact bare(Fact fact) {
    return fact.is("common.at") ? Json.convert(fact.values().path("fault"), Fact.class) : fact;
  }

  /** Whether an answer may yet make something of a file. */
  boolean asksOf(String file) {
    return questions.stream().anyMatch(question -> question.file().equals(file));
  }

  ImportReport report(
      String farm, List<ImportReport.Field> fields, List<ImportReport.Original> originals) {
    return new ImportReport(
        farm,
        fields,
        duplicates.stream().sorted(Comparator.comparing(ImportReport.Duplicate::file)).toList(),
        skipped.stream().sorted(Comparator.comparing(ImportReport.Skipped::file)).toList(),
        List.copyOf(questions),
        unplaced.entrySet().stream()
            .map(each -> new ImportReport.Unplaced(each.getKey(), each.getValue()))
            .toList(),
        originals);
  }
}
