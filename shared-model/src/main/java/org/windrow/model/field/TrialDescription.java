package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/**
 * An on-farm trial. Its treatments stand in a column of its layer, in an as-applied layer, or in a
 * design file, where {@code rate} and {@code treatment} name that file's column.
 *
 * @param otherMethods by key, the settings of each cross-check that has no component here
 */
public record TrialDescription(
    String id,
    @Nullable String layer,
    @Nullable String rate,
    @Nullable String treatment,
    @Nullable String rateLayer,
    @Nullable Unit rateUnit,
    @Nullable String design,
    @Nullable String designCrs,
    @Nullable String control,
    @Nullable String block,
    @Nullable String zone,
    List<String> covariates,
    @Measured("m") @Nullable Quantity stripWidth,
    @Nullable Boolean dropStraddling,
    @Measured("m") @Nullable Quantity transition,
    @Nullable String exclusions,
    @Nullable String exclusionsCrs,
    @Measured("m") @Nullable Quantity exclusionBuffer,
    @Nullable Prices prices,
    @Nullable PrescriptionSettings prescription,
    @Nullable GwrSettings gwr,
    @Nullable LmmSettings lmm,
    @Nullable ZoneModelSettings zoneModel,
    @Nullable SdaSettings sda,
    @Nullable CurvesSettings curves,
    @Nullable ReplantingSettings replanting,
    @Nullable ResponseSettings response,
    @Nullable Quantity usualRate,
    @Nullable List<InputDescription> inputs,
    @JsonAnySetter @JsonDeserialize(contentUsing = MethodSettingsReader.class) @JsonAnyGetter
        Map<String, MethodSettings> otherMethods) {
  public TrialDescription {
    covariates = requireNonNullElse(covariates, List.of());
    otherMethods = new TreeMap<>(requireNonNullElse(otherMethods, Map.of()));
    otherMethods.values().removeIf(Objects::isNull);
  }

  /** The trial of one input alone, under another id and at other prices. */
  TrialDescription of(String ownId, InputDescription input, @Nullable Prices ownPrices) {
    return new TrialDescription(
        ownId,
        layer,
        input.rate(),
        null,
        input.rateLayer(),
        input.rateUnit(),
        input.rateLayer() == null ? design : null,
        designCrs,
        control,
        block,
        zone,
        covariates,
        stripWidth,
        dropStraddling,
        transition,
        exclusions,
        exclusionsCrs,
        exclusionBuffer,
        ownPrices,
        input.prescription(),
        gwr,
        lmm,
        zoneModel,
        sda,
        curves,
        replanting,
        response,
        input.usualRate(),
        null,
        otherMethods);
  }

  public boolean namesAnalyses() {
    return response != null || !namedMethods().isEmpty();
  }

  /** The cross-checks that the description names, with their settings. */
  public Map<TrialAnalysis, MethodSettings> namedMethods() {
    Map<TrialAnalysis, MethodSettings> named = new EnumMap<>(TrialAnalysis.class);
    for (TrialAnalysis analysis : TrialAnalysis.CROSS_CHECKS) {
      MethodSettings given =
          switch (analysis) {
            case LMM -> lmm;
            case GWR -> gwr;
            case ZONE_MODEL -> zoneModel;
            case SDA -> sda;
            case CURVES -> curves;
            case REPLANTING -> replanting;
            default -> otherMethods.get(analysis.key());
          };
      if (given != null) {
        named.put(analysis, given);
      }
    }
    return named;
  }

  /** The column of a second treatment. */
  public @Nullable String factor() {
    return curves == null ? null : curves.factor();
  }

  /**
   * The columns of the layer's own that may hold the treatment: those named, or else those called
   * so.
   */
  public List<String> columns() {
    List<String> named = Stream.of(rate, treatment).filter(Objects::nonNull).toList();
    return joinedColumn().isPresent()
        ? List.of()
        : named.isEmpty() ? List.of("rate", "treatment") : named;
  }

  /** The column that cleaning adds to the layer, from the as-applied layer or the design. */
  public Optional<String> joinedColumn() {
    return Optional.ofNullable(
            rateLayer != null
                ? rateLayer
                : design != null
                    ? requireNonNullElse(rate, requireNonNullElse(treatment, "treatment"))
                    : null)
        .map(name -> id + "." + name);
  }

  public @Nullable String rateColumn() {
    return joinedColumn().isEmpty()
        ? rate
        : rateLayer != null || rate != null ? joinedColumn().get() : null;
  }

  public @Nullable String treatmentColumn() {
    return joinedColumn().isEmpty()
        ? treatment
        : rateColumn() == null ? joinedColumn().get() : null;
  }
}
