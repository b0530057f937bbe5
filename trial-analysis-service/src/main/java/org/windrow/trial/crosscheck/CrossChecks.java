package org.windrow.trial.crosscheck;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import org.windrow.model.field.TrialAnalysis;

/** Finds the class of each cross-check. */
public final class CrossChecks {
  private static final Map<TrialAnalysis, CrossCheck> ALL =
      ServiceLoader.load(CrossCheck.class, CrossCheck.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .collect(Collectors.toUnmodifiableMap(CrossCheck::analysis, check -> check));

  private CrossChecks() {}

  public static CrossCheck of(TrialAnalysis analysis) {
    return requireNonNull(
        ALL.get(analysis),
        () -> "no class with @AutoService(CrossCheck.class) computes " + analysis);
  }
}
