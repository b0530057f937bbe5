package org.windrow.model.field;

import java.util.ArrayList;
import java.util.List;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;

/**
 * Finds the entries of a description that rest on a layer: those that name it, and those whose
 * default has nothing to take in its place. A default that takes every suitable layer goes on with
 * the others.
 */
public final class LayerUsers {
  private LayerUsers() {}

  /** Each as it is named to the user. */
  public static List<Fact> of(FieldDescription field, String layer) {
    if (field.layer(layer).isEmpty()) {
      return List.of();
    }
    FieldDescription without = field.withoutLayer(layer);
    List<TrialDescription> judged =
        field.trials().stream().filter(trial -> field.layerOf(trial).equals(layer)).toList();
    // The rules of a plan look at the harvests of trials, so those trials go with their harvest.
    FieldDescription rest =
        without.withTrials(
            field.trials().stream().filter(trial -> !judged.contains(trial)).toList());
    List<Fact> users = new ArrayList<>();
    for (TrialDescription trial : field.trials()) {
      // A covariate that is no layer would pass for a column of the harvest.
      if (judged.contains(trial)
          || trial.ground().covariates().contains(layer)
          || fails(() -> TrialChecks.trial(rest, trial))) {
        users.add(Fact.of("upload.user-trial", "id", trial.id()));
      }
    }
    for (PlanDescription plan : field.allPlans()) {
      if (fails(() -> PlanChecks.plan(rest, plan))) {
        users.add(Fact.of("upload.user-plan", "id", plan.id()));
      }
    }
    ZoningSettings zoning = field.zoning();
    if (zoning != null
        && (fails(() -> ZoningChecks.zoning(rest, zoning))
            || (hasZoningLayers(field) && !hasZoningLayers(rest)))) {
      users.add(Fact.of("upload.user-zoning"));
    }
    StabilitySettings stability = field.stability();
    if (stability != null && fails(() -> ZoningChecks.stability(rest, stability))) {
      users.add(Fact.of("upload.user-stability"));
    }
    return users;
  }

  private static boolean hasZoningLayers(FieldDescription field) {
    return field.defaultLayers().stream()
        .anyMatch(
            layer ->
                layer.kind() != LayerKind.APPLIED
                    && layer.mapping().method() != MappingSettings.Method.NONE);
  }

  private static boolean fails(Runnable rules) {
    try {
      rules.run();
      return false;
    } catch (InputException broken) {
      return true;
    }
  }
}
