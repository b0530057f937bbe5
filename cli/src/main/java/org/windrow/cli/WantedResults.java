package org.windrow.cli;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.windrow.model.data.Names;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.model.job.Job;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.result.FieldStatus;

/**
 * The results that {@code --only} names, and those that they rest on. Of the latter only the
 * summaries are written, since they hold the warnings.
 */
record WantedResults(Set<String> named, Set<String> needed) {
  static final WantedResults ALL = new WantedResults(Set.of(), Set.of());

  /** Takes whole names, as {@code layers/yield/surface}, or their ends, as {@code surface}. */
  static WantedResults of(FieldDescription field, List<String> names) {
    if (names.isEmpty()) {
      return ALL;
    }
    JobGraph graph = new JobGraph(field);
    Set<String> named = new HashSet<>();
    for (String name : names) {
      List<String> matches =
          graph.jobs().stream()
              .map(Job::name)
              .filter(job -> job.equals(name) || job.endsWith("/" + name))
              .toList();
      if (matches.isEmpty()) {
        List<String> known =
            graph.jobs().stream()
                .map(job -> name.contains("/") ? job.name() : Names.kind(job.name()))
                .distinct()
                .toList();
        throw InputException.of(
            "export.unknown-result", "name", name, "suggestion", Spelling.suggestion(name, known));
      }
      named.addAll(matches);
    }
    // The first file decides the CRS that every layer is cleaned in.
    return new WantedResults(
        named,
        graph.withInputs(
            job -> named.contains(job.name()) || job.task() instanceof Task.ReadLayer,
            job -> false));
  }

  boolean isAll() {
    return named.isEmpty();
  }

  boolean needs(String result) {
    return isAll() || needed.contains(result);
  }

  /** The status as if the field had no other results. */
  FieldStatus narrow(FieldStatus status) {
    if (isAll()) {
      return status;
    }
    Map<String, FieldStatus.Result> results = new LinkedHashMap<>();
    for (Map.Entry<String, FieldStatus.Result> each : status.results().entrySet()) {
      String name = each.getKey();
      if (needs(name)) {
        results.put(
            name, named.contains(name) ? each.getValue() : withSummaryOnly(name, each.getValue()));
      }
    }
    return FieldStatus.of(status.field(), status.description(), status.uploads(), results);
  }

  private static FieldStatus.Result withSummaryOnly(String name, FieldStatus.Result result) {
    return new FieldStatus.Result(
        result.state(),
        result.awaitingData(),
        result.progress(),
        result.error(),
        result.fact(),
        result.questions(),
        result.revision(),
        result.inputs(),
        result.files().stream().filter((name + ".json")::equals).toList());
  }
}
