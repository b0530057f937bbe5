package org.windrow.model.plan;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Quantity;
import org.windrow.model.field.AutocorrelationSettings;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.field.PrescriptionSettings;
import org.windrow.model.field.RateUnit;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.field.ZoningSettings;

/** What a job computes. Each holds exactly the settings that its result depends on. */
public sealed interface Task {
  /** Reads an uploaded file. {@code attributes} are the columns that trials need. */
  record ReadLayer(
      String layer,
      LayerKind kind,
      @Nullable String crop,
      @Nullable String crs,
      @Nullable String workingCrs,
      Map<String, List<String>> where,
      Map<Quantity, String> columns,
      Map<Quantity, String> units,
      @Nullable String encoding,
      @Nullable String separator,
      @Nullable String decimal,
      LayerDescription.@Nullable DateOrder dateOrder,
      @Nullable Double resolution,
      boolean swathGiven,
      List<String> attributes)
      implements Task {}

  /** Reads an uploaded boundary. */
  record ReadBoundary(@Nullable String crs) implements Task {}

  /** Reads a trial's design, whose treatments are in {@code column}. */
  record ReadDesign(@Nullable String crs, @Nullable String column) implements Task {}

  /** Reads the areas and lines that a trial leaves out. */
  record ReadExclusions(@Nullable String crs) implements Task {}

  /**
   * Cleans a layer. Those of its {@code attributes} that are {@code treatments} are judged apart.
   * {@code joins} names, for each column to add, the design or as-applied readings.
   */
  record CleanLayer(
      String layer,
      LayerKind kind,
      @Nullable String crop,
      @Nullable Double swathWidth,
      @Nullable String standardMoisture,
      @Nullable Boolean inflateDryGrain,
      CleaningSettings cleaning,
      List<String> attributes,
      List<String> treatments,
      Map<String, String> joins)
      implements Task {}

  /** Maps a cleaned layer. */
  record MapLayer(String layer, LayerKind kind, double cellSize, MappingSettings mapping)
      implements Task {}

  /** Tests a cleaned layer for spatial autocorrelation. */
  record TestAutocorrelation(String layer, AutocorrelationSettings settings) implements Task {}

  /** Correlates mapped layers with each other. */
  record CorrelateLayers(List<String> layers, double cellSize) implements Task {}

  /** Draws zones on mapped layers. */
  record DrawZones(List<String> layers, double cellSize, ZoningSettings settings) implements Task {}

  /** Compares the zone means of cleaned layers, which the user has {@code named} or not. */
  record ValidateZones(
      List<String> layers,
      boolean named,
      double cellSize,
      VariogramSettings covariance,
      @Nullable Double siteSize)
      implements Task {}

  /** Proposes where to sample the soil of each zone. */
  record PlanSampling(double cellSize, ZoningSettings.Sampling settings) implements Task {}

  /** Compares the maps of several seasons. */
  record CompareSeasons(
      List<String> layers,
      double cellSize,
      @Nullable Integer classes,
      @Nullable Boolean standardise)
      implements Task {}

  /** Fits the trend between seasons. {@code seasons} has each layer's label, or an empty one. */
  record FitSeasonTrend(List<String> layers, List<String> seasons, double cellSize)
      implements Task {}

  /**
   * Finds a trial's points and design.
   *
   * @param joined the column that cleaning adds from a design or an as-applied layer
   * @param named whether treatments are names even if they look like numbers
   * @param harvested whether the layer is a harvest that is cleaned by the preset {@code auto}
   */
  record LayOutTrial(
      String trial,
      String layer,
      @Nullable String joined,
      @Nullable String rate,
      @Nullable String treatment,
      @Nullable String rateLayer,
      @Nullable RateUnit rateUnit,
      boolean named,
      @Nullable String block,
      @Nullable String zone,
      @Nullable String factor,
      List<String> covariates,
      @Nullable Double stripWidth,
      boolean dropStraddling,
      @Nullable Double transition,
      boolean harvested,
      @Nullable Double exclusionBuffer)
      implements Task {}

  /**
   * Runs one analysis of a trial. One that the user has not {@code named} runs only if it suits the
   * design.
   */
  record AnalyseTrial(
      TrialAnalysis analysis,
      String trial,
      boolean named,
      @Nullable String control,
      double cellSize,
      @Nullable Record settings)
      implements Task {
    public <S extends Record> S settings(Class<S> type) {
      return type.cast(requireNonNull(settings));
    }
  }

  /** Lays a trial's decision over the whole field, as rates of a product. */
  record Prescribe(String trial, String layer, double cellSize, PrescriptionSettings settings)
      implements Task {}
}
