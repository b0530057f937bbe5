package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Labelled;

/**
 * An on-farm trial. In a description, the keys of its groups and of its methods stand beside its
 * own. A description's revision is a hash of its JSON, so their order must stay.
 *
 * @param methods by key, the settings of each cross-check that is named
 */
@JsonDeserialize(using = TrialReader.class)
@JsonPropertyOrder({
  "id",
  "layer",
  "treatments",
  "ground",
  "edges",
  "prices",
  "prescription",
  "methods"
})
public record TrialDescription(
    String id,
    @Nullable String layer,
    @JsonUnwrapped Treatments treatments,
    @JsonUnwrapped Ground ground,
    @JsonUnwrapped Edges edges,
    @Nullable Prices prices,
    @Nullable PrescriptionSettings prescription,
    @JsonAnyGetter Map<String, MethodSettings> methods,
    @Nullable ResponseSettings response,
    @Nullable Quantity usualRate,
    @Nullable List<InputDescription> inputs) {
  /**
   * Where the treatments stand: in a column of the trial's layer, in an as-applied layer, or in a
   * design file, whose column {@code rate} or {@code treatment} then names.
   *
   * @param drawing where the design is a plan, which of its drawings the machines followed
   */
  public record Treatments(
      @Nullable String rate,
      @Nullable String treatment,
      @Nullable String rateLayer,
      @Nullable Unit rateUnit,
      @Nullable String design,
      @Nullable String designCrs,
      @Nullable Integer drawing,
      @Nullable String control,
      @Nullable Applicator applicator,
      @Nullable Unlogged unlogged) {
    /** Beside a {@code rate}, the treatments may be its targets. */
    public boolean areNames() {
      return treatment != null && rate == null;
    }
  }

  /** What put the treatments on. Only a spreader throws them past a plot's edge. */
  public enum Applicator implements Labelled {
    SPREADER,
    SPRAYER,
    PLANTER
  }

  /** What the ground is that the design, the as-applied map or the column says nothing of. */
  public enum Unlogged implements Labelled {
    CONTROL,
    UNKNOWN
  }

  /**
   * The columns and layers that explain the ground.
   *
   * @param history the past harvests to lean on; if absent, every one of an earlier season
   */
  public record Ground(
      @Nullable String block,
      @Nullable String zone,
      List<String> covariates,
      @Nullable String plot,
      @Nullable String mainPlot,
      @Nullable String site,
      @Nullable List<String> history) {
    /** The {@code plot} of a table whose every row is one. */
    public static final String EACH_ROW = "each-row";

    public Ground {
      covariates = requireNonNullElse(covariates, List.of());
    }
  }

  /** Where plots end, and what is left out beside their edges or within them. */
  public record Edges(
      @Measured("m") @Nullable Quantity stripWidth,
      @Nullable Boolean dropStraddling,
      @Measured("m") @Nullable Quantity transition,
      @Nullable String exclusions,
      @Nullable String exclusionsCrs,
      @Measured("m") @Nullable Quantity exclusionBuffer) {}

  public TrialDescription {
    Map<String, MethodSettings> given = methods;
    methods = new LinkedHashMap<>();
    for (TrialAnalysis analysis : TrialAnalysis.CROSS_CHECKS) {
      methods.compute(analysis.key(), (key, none) -> given.get(key));
    }
  }

  /** The trial of one input alone, under another id and at other prices. */
  TrialDescription of(String ownId, InputDescription input, @Nullable Prices ownPrices) {
    return new TrialDescription(
        ownId,
        layer,
        new Treatments(
            input.rate(),
            null,
            input.rateLayer(),
            input.rateUnit(),
            input.rateLayer() == null ? treatments.design : null,
            treatments.designCrs,
            treatments.drawing,
            treatments.control,
            treatments.applicator,
            treatments.unlogged),
        ground,
        edges,
        ownPrices,
        input.prescription(),
        methods,
        response,
        input.usualRate(),
        null);
  }

  public boolean namesAnalyses() {
    return response != null || !methods.isEmpty();
  }

  /** The cross-checks that the description names, with their settings. */
  public Map<TrialAnalysis, MethodSettings> namedMethods() {
    Map<TrialAnalysis, MethodSettings> named = new EnumMap<>(TrialAnalysis.class);
    TrialAnalysis.CROSS_CHECKS.forEach(
        check -> named.compute(check, (key, none) -> methods.get(check.key())));
    return named;
  }

  public @Nullable GwrSettings gwr() {
    return (GwrSettings) methods.get(TrialAnalysis.GWR.key());
  }

  public @Nullable CurvesSettings curves() {
    return (CurvesSettings) methods.get(TrialAnalysis.CURVES.key());
  }

  /** The column of a second treatment. */
  public @Nullable String factor() {
    return Optional.ofNullable(curves()).map(CurvesSettings::factor).orElse(null);
  }

  /**
   * The columns of the layer's own that may hold the treatment: those named, or else those called
   * so.
   */
  public List<String> columns() {
    List<String> named =
        Stream.of(treatments.rate, treatments.treatment).filter(Objects::nonNull).toList();
    return joinedColumn().isPresent()
        ? List.of()
        : named.isEmpty() ? List.of("rate", "treatment") : named;
  }

  /** The columns of the layer's own that hold names, however much they look like numbers. */
  public List<String> nameColumns() {
    String named = treatments.areNames() && joinedColumn().isEmpty() ? treatments.treatment : null;
    return Stream.of(
            named, factor(), ground.block, ground.zone, ground.plot, ground.mainPlot, ground.site)
        .filter(Objects::nonNull)
        .toList();
  }

  /** The column that cleaning adds to the layer, from the as-applied layer or the design. */
  public Optional<String> joinedColumn() {
    String ofDesign =
        requireNonNullElse(treatments.rate, requireNonNullElse(treatments.treatment, "treatment"));
    return Optional.ofNullable(treatments.rateLayer)
        .or(() -> Optional.ofNullable(treatments.design).map(design -> ofDesign))
        .map(name -> id + "." + name);
  }

  public @Nullable String rateColumn() {
    return treatments.rateLayer == null && treatments.rate == null
        ? null
        : joinedColumn().orElse(treatments.rate);
  }

  public @Nullable String treatmentColumn() {
    return joinedColumn().isEmpty()
        ? treatments.treatment
        : rateColumn() == null ? joinedColumn().get() : null;
  }
}
