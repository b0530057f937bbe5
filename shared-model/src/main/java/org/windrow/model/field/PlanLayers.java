package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;

/**
 * The layers that a plan is drawn on: those that it names, or else all that came before its trial.
 */
public record PlanLayers(List<String> history, List<String> soil) {
  public static PlanLayers of(FieldDescription field, PlanDescription plan) {
    return new PlanLayers(
        requireNonNullElse(plan.history(), earlier(field, plan, LayerKind.YIELD)),
        requireNonNullElse(plan.soil(), earlier(field, plan, LayerKind.SOIL)));
  }

  /** The harvests of this plan's own trials. */
  public static List<String> harvests(FieldDescription field, PlanDescription plan) {
    return harvests(field, List.of(plan));
  }

  /** The harvests of this plan's trials and of later plans'. Their cleaning waits for the plots. */
  static List<String> following(FieldDescription field, PlanDescription plan) {
    List<PlanDescription> plans = field.allPlans();
    return harvests(field, plans.subList(plans.indexOf(plan), plans.size()));
  }

  private static List<String> harvests(FieldDescription field, List<PlanDescription> plans) {
    return field.trials().stream()
        .filter(trial -> field.planOf(trial).filter(plans::contains).isPresent())
        .map(field::layerOf)
        .toList();
  }

  private static List<String> earlier(
      FieldDescription field, PlanDescription plan, LayerKind kind) {
    List<String> following = following(field, plan);
    Optional<String> season =
        harvests(field, plan).stream()
            .flatMap(id -> field.layer(id).map(LayerDescription::season).stream())
            .sorted()
            .findFirst();
    return field.defaultLayers().stream()
        .filter(
            layer ->
                layer.kind() == kind && layer.hasPositions() && !following.contains(layer.id()))
        .filter(
            layer ->
                layer.season() == null
                    || season.isEmpty()
                    || layer.season().compareTo(season.get()) < 0)
        .map(LayerDescription::id)
        .toList();
  }
}
