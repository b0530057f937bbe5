package org.windrow.trial.pool;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.result.EstimatesSummary;
import org.windrow.trial.pool.StoredTrials.Stored;

/** Picks the trials of a pool's input, and asks where a pool would mix inputs or treatments. */
final class InputChoice {
  /** A treatment's name of so few letters, such as B, may stand for anything. */
  private static final int LETTERS_OF_A_LABEL = 2;

  private final @Nullable String named;
  private final Sameness same;
  private final Optional<String> wanted;
  private final Map<String, List<Stored>> partsByTrial;

  /** Takes the pool's {@code input}, and all the trials that it names. */
  InputChoice(@Nullable String named, Sameness same, List<Stored> all) {
    this.named = named;
    this.same = same;
    partsByTrial = all.stream().collect(Collectors.groupingBy(Stored::name));
    wanted =
        all.stream()
            .filter(this::hasTheId)
            .flatMap(stored -> same.inputOf(stored.estimates()).stream())
            .findFirst()
            .or(() -> Optional.ofNullable(named).map(same::input));
  }

  private boolean hasTheId(Stored stored) {
    return named != null && named.equals(stored.estimates().input());
  }

  private boolean isWanted(Stored stored) {
    return wanted.isPresent() && wanted.equals(same.inputOf(stored.estimates()));
  }

  /**
   * Of a trial of two inputs, the one with the pool's id, or else the only one that is the same.
   */
  boolean takesPart(Stored stored) {
    List<Stored> parts = partsByTrial.getOrDefault(stored.name(), List.of());
    return stored.estimates().input() == null
        || hasTheId(stored)
        || (parts.stream().noneMatch(this::hasTheId)
            && parts.stream().filter(this::isWanted).toList().equals(List.of(stored)));
  }

  /** A trial that does not tell its input is taken to be of the one that the pool names. */
  boolean takes(Stored stored) {
    return named == null
        || hasTheId(stored)
        || isWanted(stored)
        || same.inputOf(stored.estimates()).isEmpty();
  }

  /** For trials of rates. */
  void requireOneInput(List<Stored> trials) {
    if (named != null) {
      return;
    }
    SortedMap<String, Stored> inputs = firstOfEach(trials, same::inputOf);
    if (inputs.size() > 1) {
      throw InputException.of("pool.different-inputs", "inputs", listed(inputs))
          .asking(inputs.keySet(), "input");
    }
    for (Map.Entry<String, Stored> told : inputs.entrySet()) {
      for (Stored trial : trials) {
        if (same.inputOf(trial.estimates()).isEmpty()
            && !Sameness.names(trial.estimates())
                .equals(Sameness.names(told.getValue().estimates()))) {
          throw InputException.of(
                  "pool.untold-input",
                  "trial",
                  trial.name(),
                  "input",
                  told.getKey(),
                  "other",
                  told.getValue().name())
              .asking(inputs.keySet(), "input");
        }
      }
    }
  }

  /** For trials of named treatments, of which those with the given names are to be pooled. */
  void requireOneTreatment(List<Stored> trials, List<String> names) {
    if (names.stream().map(same::treatment).distinct().count() > 1) {
      throw InputException.of("pool.different-treatments", "names", names)
          .asking(names, "treatment");
    }
    SortedMap<String, Stored> subjects = firstOfEach(trials, same::subjectOf);
    if (subjects.size() > 1
        && names.stream()
            .allMatch(name -> InputWords.treatment(name).length() <= LETTERS_OF_A_LABEL)) {
      throw InputException.of("pool.different-subjects", "inputs", listed(subjects))
          .about("trials");
    }
  }

  private static SortedMap<String, Stored> firstOfEach(
      List<Stored> trials, Function<EstimatesSummary, Optional<String>> input) {
    SortedMap<String, Stored> first = new TreeMap<>();
    trials.forEach(
        trial -> input.apply(trial.estimates()).ifPresent(name -> first.putIfAbsent(name, trial)));
    return first;
  }

  private static List<Fact> listed(SortedMap<String, Stored> inputs) {
    return inputs.entrySet().stream()
        .map(
            each ->
                Fact.of("pool.input-of", "input", each.getKey(), "trial", each.getValue().name()))
        .toList();
  }
}
