package org.windrow.model.job;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Names;
import org.windrow.model.field.AutocorrelationSettings;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PoolDescription;
import org.windrow.model.field.PrescriptionSettings;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.field.ZoningSettings;
import org.windrow.quantity.Unit;
import org.windrow.quantity.UnitSystem;

/** What a job computes. Each holds exactly the settings that its result depends on. */
public sealed interface Task {
  /** False for a task that can be done with shapes alone, or with no input of this field's. */
  default boolean needsReadings() {
    return true;
  }

  /** The other fields whose trials' estimates it reads. */
  default List<String> otherFields() {
    return List.of();
  }

  /** The layers whose live readings it takes, beside its inputs. */
  default List<String> liveLayers() {
    return List.of();
  }

  /** Whether an input only labels readings, and so is not enough to compute from. */
  default boolean takesOnlyLabelsFrom(String input) {
    return false;
  }

  /** Whether its stage's context comes from the field's other uploads, once they are read. */
  default boolean followsOtherUploads() {
    return false;
  }

  /**
   * Reads an uploaded file. {@code attributes} are the columns that trials need, and those of them
   * that hold {@code names} are never read as numbers.
   */
  record ReadLayer(
      String layer,
      LayerKind kind,
      @Nullable String crop,
      @Nullable String crs,
      @Nullable String workingCrs,
      Map<String, List<String>> where,
      Map<ColumnRole, String> columns,
      Map<ColumnRole, String> units,
      @Nullable String encoding,
      @Nullable String separator,
      @Nullable String decimal,
      LayerDescription.@Nullable DateOrder dateOrder,
      @Nullable Double resolution,
      @Nullable String noData,
      boolean swathGiven,
      List<String> attributes,
      List<String> names)
      implements Task {}

  /** Reads an uploaded boundary. */
  record ReadBoundary(@Nullable String crs) implements Task {}

  /** Reads a trial's design, whose treatments are in {@code column}, as names if {@code named}. */
  record ReadDesign(@Nullable String crs, @Nullable String column, boolean named) implements Task {}

  /** Reads the areas and lines that a trial leaves out. */
  record ReadExclusions(@Nullable String crs) implements Task {}

  /**
   * Cleans a layer. Those of its {@code attributes} that are {@code treatments} are judged apart.
   * {@code joins} names, for each column to add, the design or as-applied readings, and {@code
   * joinedWidths} has the width of their machine where that is given.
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
      Map<String, String> joins,
      Map<String, Double> joinedWidths,
      @Nullable Map<ColumnRole, String> liveUnits,
      @Nullable String liveFrom,
      @Nullable FileSettings withoutFile)
      implements Task {
    /** What only a file obeys, on a layer that names none. It may be meant for live readings. */
    public record FileSettings(Map<ColumnRole, String> units, boolean where) {}

    @Override
    public List<String> liveLayers() {
      return liveFrom == null ? List.of(layer) : List.of(layer, liveFrom);
    }

    @Override
    public boolean takesOnlyLabelsFrom(String input) {
      return joins.containsValue(input)
          || (liveFrom != null && input.equals(Names.readings(liveFrom)));
    }

    /** Any layer's file may decide the CRS in which all are cleaned. */
    @Override
    public boolean followsOtherUploads() {
      return true;
    }
  }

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
      @Nullable Unit rateUnit,
      boolean named,
      @Nullable String block,
      @Nullable String zone,
      @Nullable String factor,
      List<String> covariates,
      @Nullable Double stripWidth,
      boolean dropStraddling,
      @Nullable Double transition,
      boolean harvested,
      @Nullable Double exclusionBuffer,
      TrialDescription.@Nullable Unlogged unlogged,
      @Nullable String plot,
      @Nullable String mainPlot,
      @Nullable String site)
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

  /**
   * Lays a trial's decision over the whole field, as rates of a product. Metric {@code units} are
   * left out.
   */
  record Prescribe(
      String trial,
      String layer,
      double cellSize,
      PrescriptionSettings settings,
      @Nullable UnitSystem units)
      implements Task {}

  /** States a trial's result as pools read it. {@code input} is given for one of two. */
  record StateEstimates(
      String trial,
      @Nullable String input,
      @Nullable String season,
      boolean controlGiven,
      List<ResponseSettings.Model> models)
      implements Task {}

  /** Reads a plan's AB line, which is the one of that {@code name} among several. */
  record ReadAbLine(@Nullable String crs, @Nullable String name) implements Task {}

  /** Lays out a plan's plots and deals them their rates. */
  record DrawPlots(PlanDescription plan) implements Task {
    @Override
    public boolean needsReadings() {
      return false;
    }
  }

  /** Stands for plots that a plan had before, which are only kept. See {@link Drawings}. */
  record KeepDrawing() implements Task {}

  /**
   * Says what a plan's trial will show and cost.
   *
   * @param harvests of its trials; of the history, only what came before them counts
   */
  record ForecastTrial(PlanDescription plan, List<String> history, List<String> harvests)
      implements Task {}

  /**
   * Gives the plots of a plan, with one input's rates, as a trial's design.
   *
   * @param drawing absent for the plan's present plots
   * @param unit that the trial takes the rates of that drawing to be in
   */
  record DesignFromPlan(String plan, String input, @Nullable Integer drawing, @Nullable Unit unit)
      implements Task {}

  /** Reads a table of replicate strips. */
  record ReadStrips(
      PoolDescription.Columns columns,
      Map<String, List<String>> where,
      @Nullable String encoding,
      @Nullable String separator,
      @Nullable String decimal,
      @Nullable String unit,
      @Nullable String crop)
      implements Task {}

  /** Pools trials, for the description of {@code field}. */
  record PoolTrials(String field, PoolDescription pool) implements Task {
    @Override
    public boolean needsReadings() {
      return pool.file() == null && otherFields().isEmpty();
    }

    @Override
    public List<String> otherFields() {
      return pool.fields().stream().filter(other -> !other.equals(field)).toList();
    }
  }
}
