package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Digest;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.quantity.UnitSystem;
import org.windrow.wording.Language;
import org.windrow.wording.Wording;

/** What the user says about a field. A setting that is null is chosen from the data. */
public record FieldDescription(
    String id,
    @Nullable String name,
    @Nullable UnitSystem units,
    @Nullable Language language,
    @Nullable String boundary,
    @Nullable String boundaryCrs,
    @Nullable String crs,
    @Measured("m") Quantity cellSize,
    List<LayerDescription> layers,
    @Nullable ZoningSettings zoning,
    @Nullable StabilitySettings stability,
    List<TrialDescription> trials,
    @Nullable List<PlanDescription> plans,
    @Nullable PoolDescription pool) {
  private static final Quantity DEFAULT_CELL = Quantity.metres(10);

  public FieldDescription {
    cellSize = requireNonNullElse(cellSize, DEFAULT_CELL);
    layers = requireNonNullElse(layers, List.of());
    trials = requireNonNullElse(trials, List.of());
    // Left out when empty, so that a description keeps the revision that it was stored with.
    plans = plans == null || plans.isEmpty() ? null : plans;
  }

  public double cellMetres() {
    return cellSize.in(Unit.METRE);
  }

  /** How its results are put into words. */
  public Wording wording() {
    return new Wording(
        requireNonNullElse(units, UnitSystem.METRIC), requireNonNullElse(language, Language.EN));
  }

  public List<PlanDescription> allPlans() {
    return requireNonNullElse(plans, List.of());
  }

  /** The plan that a trial names as its design. */
  public Optional<PlanDescription> planOf(TrialDescription trial) {
    return allPlans().stream()
        .filter(plan -> plan.id().equals(trial.treatments().design()))
        .findFirst();
  }

  /** The fields of its pool that a reader may not read. Any of them hides the pool. */
  public List<String> closedMembers(Predicate<String> mayRead) {
    return pool == null ? List.of() : pool.fields().stream().filter(mayRead.negate()).toList();
  }

  /** As it is shown to a reader. */
  public FieldDescription seenBy(Predicate<String> mayRead) {
    return closedMembers(mayRead).isEmpty() ? this : withPool(null);
  }

  public FieldDescription withPool(@Nullable PoolDescription other) {
    return with(layers, trials, other);
  }

  public FieldDescription withoutLayer(String layerId) {
    return with(
        layers.stream().filter(layer -> !layer.id().equals(layerId)).toList(), trials, pool);
  }

  FieldDescription withTrials(List<TrialDescription> others) {
    return with(layers, others, pool);
  }

  private FieldDescription with(
      List<LayerDescription> newLayers,
      List<TrialDescription> newTrials,
      @Nullable PoolDescription newPool) {
    return new FieldDescription(
        id,
        name,
        units,
        language,
        boundary,
        boundaryCrs,
        crs,
        cellSize,
        newLayers,
        zoning,
        stability,
        newTrials,
        plans,
        newPool);
  }

  /**
   * Stands in where data arrive for a field that nobody has described: yield layers on defaults.
   */
  public static FieldDescription implied(String id, Collection<String> layerIds) {
    return new FieldDescription(
        id,
        null,
        null,
        null,
        null,
        null,
        null,
        DEFAULT_CELL,
        layerIds.stream()
            .sorted()
            .distinct()
            .limit(Limits.LAYERS)
            .map(LayerDescription::onDefaults)
            .toList(),
        null,
        null,
        List.of(),
        null,
        null);
  }

  public Optional<LayerDescription> layer(String layerId) {
    return layers.stream().filter(layer -> layer.id().equals(layerId)).findFirst();
  }

  /** The layer that a trial is judged on: the one that it names, or else the only yield layer. */
  public String layerOf(TrialDescription trial) {
    if (trial.layer() != null) {
      return trial.layer();
    }
    List<String> yields = yieldLayers();
    if (yields.size() != 1) {
      throw InputException.of("description.which-layer", "count", yields.size())
          .asking(yields, "layer");
    }
    return yields.get(0);
  }

  /** The layers whose stability is asked for: those named, or else the yield layers. */
  public List<String> seasons() {
    return stability == null ? List.of() : requireNonNullElse(stability.layers(), yieldLayers());
  }

  /** Those that a default takes in. A layer that Windrow adds changes nothing that was there. */
  public List<LayerDescription> defaultLayers() {
    return layers.stream().allMatch(LayerDescription::wasAdded)
        ? layers
        : layers.stream().filter(layer -> !layer.wasAdded()).toList();
  }

  private List<String> yieldLayers() {
    return defaultLayers().stream()
        .filter(layer -> layer.kind() == LayerKind.YIELD)
        .map(LayerDescription::id)
        .toList();
  }

  public String revision() {
    return Digest.ofJson(this);
  }
}
