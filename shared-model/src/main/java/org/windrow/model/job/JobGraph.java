package org.windrow.model.job;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.windrow.model.data.Names;
import org.windrow.model.event.Topic;
import org.windrow.model.field.AutocorrelationSettings;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.LiveSource;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PlanLayers;
import org.windrow.model.field.Prices;
import org.windrow.model.field.StabilitySettings;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.TrialInputs;
import org.windrow.model.field.ZoningSettings;
import org.windrow.model.job.Job.Input;
import org.windrow.model.job.Job.Need;
import org.windrow.model.json.Digest;
import org.windrow.model.json.Json;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/**
 * The results that a description calls for and what each depends on, inputs first. Every service
 * derives the same plan, so none has to tell another what to do.
 */
public final class JobGraph {
  private final FieldDescription typed;

  /** Jobs take this one, so that 30 ft and 9.144 are the same setting. */
  private final FieldDescription field;

  private final Map<String, Job> jobs = new LinkedHashMap<>();
  private final Map<String, String> settings = new ConcurrentHashMap<>();

  public JobGraph(FieldDescription typed) {
    this.typed = typed;
    field = Json.plain(typed, FieldDescription.class);
    if (field.boundary() != null) {
      add(
          Names.BOUNDARY,
          Topic.BOUNDARIES,
          new Task.ReadBoundary(field.boundaryCrs()),
          List.of(whole(Names.BOUNDARY_FILE, Topic.FILES, Need.ALWAYS)),
          true);
    }
    field
        .trials()
        .forEach(trial -> TrialInputs.of(field, trial).forEach(part -> addShapes(trial, part)));
    field.layers().forEach(this::addReading);
    // A plan's history is cleaned before it is drawn, and its trial's harvest after.
    for (PlanDescription plan : field.allPlans()) {
      PlanLayers earlier = PlanLayers.of(field, plan);
      field.layers().stream()
          .filter(
              layer ->
                  earlier.history().contains(layer.id()) || earlier.soil().contains(layer.id()))
          .forEach(this::addLayer);
      PlanJobs.of(field, plan).forEach(this::add);
    }
    field.layers().forEach(this::addLayer);
    field.allPlans().forEach(plan -> add(PlanJobs.forecast(field, plan)));
    addCorrelations();
    addZones();
    addSeasons();
    field.trials().forEach(trial -> TrialJobs.of(field, trial, zoningLayers()).forEach(this::add));
    PoolJobs.of(field).forEach(this::add);
  }

  public FieldDescription field() {
    return typed;
  }

  public Collection<Job> jobs() {
    return Collections.unmodifiableCollection(jobs.values());
  }

  public Optional<Job> job(String name) {
    return Optional.ofNullable(jobs.get(name));
  }

  /**
   * The names of some jobs and of all that they rest on, but not by way of those that are {@code
   * leftOut}.
   */
  public Set<String> withInputs(Predicate<Job> wanted, Predicate<Job> leftOut) {
    Set<String> names = new HashSet<>();
    List<Job> lastFirst = new ArrayList<>(jobs.values());
    Collections.reverse(lastFirst);
    for (Job job : lastFirst) {
      if (leftOut.test(job)) {
        names.remove(job.name());
      } else if (wanted.test(job) || names.contains(job.name())) {
        names.add(job.name());
        job.inputs().forEach(input -> names.add(input.name()));
      }
    }
    return names;
  }

  /** {@link Job#settings} of one of this plan's jobs, which is hashed only once. */
  public String settings(Job job) {
    return settings.computeIfAbsent(job.name(), name -> job.settings());
  }

  /** A hash of all the jobs. */
  String revision() {
    String known = settings.get("");
    if (known == null) {
      known = Digest.ofJson(jobs().stream().map(job -> job.name() + settings(job)).toList());
      settings.put("", known);
    }
    return known;
  }

  /** Both inputs of a trial read the same files, each for its own part. */
  private void addShapes(TrialDescription trial, TrialDescription part) {
    if (part.treatments().design() != null && field.planOf(part).isEmpty()) {
      add(
          Names.design(part.id()),
          Topic.BOUNDARIES,
          new Task.ReadDesign(
              part.treatments().designCrs(),
              part.treatments().rate() != null
                  ? part.treatments().rate()
                  : part.treatments().treatment(),
              part.treatments().areNames()),
          List.of(whole(Names.designFile(trial.id()), Topic.FILES, Need.ALWAYS)),
          true);
    }
    if (part.edges().exclusions() != null) {
      add(
          Names.exclusions(part.id()),
          Topic.BOUNDARIES,
          new Task.ReadExclusions(part.edges().exclusionsCrs()),
          List.of(whole(Names.exclusionsFile(trial.id()), Topic.FILES, Need.ALWAYS)),
          true);
    }
  }

  static Input design(FieldDescription field, TrialDescription trial) {
    return whole(
        field.planOf(trial).isPresent()
            ? Names.plannedDesign(trial.id())
            : Names.design(trial.id()),
        Topic.BOUNDARIES,
        Need.ALWAYS);
  }

  private void addReading(LayerDescription layer) {
    add(
        Names.readings(layer.id()),
        Topic.READINGS_UPLOADED,
        new Task.ReadLayer(
            layer.id(),
            layer.kind(),
            layer.crop(),
            layer.crs(),
            field.crs(),
            layer.where(),
            layer.columns(),
            layer.units(),
            layer.encoding(),
            layer.separator(),
            layer.decimal(),
            layer.dateOrder(),
            Quantity.given(layer.resolution(), Unit.METRE),
            layer.noData(),
            layer.swathWidth() != null,
            attributes(layer),
            names(layer)),
        List.of(whole(Names.file(layer.id()), Topic.FILES, Need.ALWAYS)),
        true);
  }

  private void addLayer(LayerDescription layer) {
    String id = layer.id();
    List<Input> inputs =
        new ArrayList<>(
            List.of(whole(Names.readings(id), Topic.READINGS_UPLOADED, Need.IF_PRESENT)));
    if (field.boundary() != null
        && layer.hasPositions()
        && layer.kind() == LayerKind.YIELD
        && layer.cleaning().preset() == CleaningSettings.Preset.AUTO) {
      inputs.add(whole(Names.BOUNDARY, Topic.BOUNDARIES, Need.ALWAYS));
    }
    LiveSource from = layer.liveFrom();
    if (from != null && field.layer(from.layer()).isPresent()) {
      // Its times say which of the live harvests is the source's own.
      inputs.add(whole(Names.readings(from.layer()), Topic.READINGS_UPLOADED, Need.IF_USABLE));
    }
    Map<String, String> joins = new TreeMap<>();
    Map<String, Double> widths = new TreeMap<>();
    for (TrialDescription trial : trialsOn(layer).toList()) {
      if (trial.joinedColumn().isPresent()) {
        String applied = trial.treatments().rateLayer();
        Input treatments =
            applied != null
                ? whole(Names.readings(applied), Topic.READINGS_UPLOADED, Need.ALWAYS)
                : design(field, trial);
        inputs.add(treatments);
        joins.put(trial.joinedColumn().get(), treatments.name());
        Optional.ofNullable(applied)
            .flatMap(field::layer)
            .map(LayerDescription::swathWidth)
            .ifPresent(width -> widths.put(trial.joinedColumn().get(), width.in(Unit.METRE)));
      }
    }
    add(
        Names.cleaning(id),
        Topic.LAYERS_CLEANED,
        new Task.CleanLayer(
            id,
            layer.kind(),
            layer.crop(),
            Quantity.given(layer.swathWidth(), Unit.METRE),
            layer.standardMoisture(),
            layer.inflateDryGrain(),
            layer.cleaning(),
            attributes(layer),
            treatments(layer).toList(),
            joins,
            widths,
            layer.liveUnits(),
            from == null ? null : from.layer(),
            layer.file() != null || (layer.units().isEmpty() && layer.where().isEmpty())
                ? null
                : new Task.CleanLayer.FileSettings(layer.units(), !layer.where().isEmpty())),
        inputs,
        true);
    if (isMapped(layer)) {
      add(
          Names.surface(id),
          Topic.SURFACES,
          new Task.MapLayer(id, layer.kind(), field.cellMetres(), layer.mapping()),
          withBoundary(field, points(id, Need.ALWAYS)),
          true);
    }
    if (isMapped(layer) || layer.autocorrelation() != null) {
      add(
          Names.autocorrelation(id),
          Topic.SURFACES,
          new Task.TestAutocorrelation(
              id, requireNonNullElse(layer.autocorrelation(), AutocorrelationSettings.DEFAULT)),
          List.of(points(id, Need.ALWAYS)),
          layer.autocorrelation() != null);
    }
  }

  private Stream<TrialDescription> trialsOn(LayerDescription layer) {
    return field.trials().stream()
        .filter(trial -> field.layerOf(trial).equals(layer.id()))
        .flatMap(trial -> TrialInputs.of(field, trial).stream());
  }

  private Stream<String> treatments(LayerDescription layer) {
    return trialsOn(layer)
        .flatMap(
            trial -> Stream.concat(trial.columns().stream(), Stream.ofNullable(trial.factor())))
        .distinct()
        .sorted();
  }

  private List<String> attributes(LayerDescription layer) {
    Set<String> columns = new TreeSet<>(treatments(layer).toList());
    for (TrialDescription trial : trialsOn(layer).toList()) {
      columns.addAll(trial.nameColumns());
      Optional.ofNullable(trial.prices())
          .map(Prices::quality)
          .map(Prices.Quality::column)
          .ifPresent(columns::add);
      trial.ground().covariates().stream()
          .filter(name -> field.layer(name).isEmpty())
          .forEach(columns::add);
    }
    return List.copyOf(columns);
  }

  /** A column that one trial takes as names and another as rates is read as rates. */
  private List<String> names(LayerDescription layer) {
    Set<String> columns = new TreeSet<>();
    trialsOn(layer).forEach(trial -> columns.addAll(trial.nameColumns()));
    trialsOn(layer)
        .map(TrialDescription::rateColumn)
        .filter(Objects::nonNull)
        .forEach(columns::remove);
    return List.copyOf(columns);
  }

  private List<String> zoningLayers() {
    return requireNonNullElse(
        requireNonNullElse(field.zoning(), ZoningSettings.DEFAULT).layers(),
        naturalLayers(JobGraph::isMapped));
  }

  static Job drawing(FieldDescription field, String name, List<String> layers, boolean required) {
    ZoningSettings zoning = requireNonNullElse(field.zoning(), ZoningSettings.DEFAULT);
    return new Job(
        name,
        Topic.ZONES,
        new Task.DrawZones(layers, field.cellMetres(), zoning.ofDrawing()),
        surfaces(layers, zoning.layers() == null ? Need.IF_USABLE : Need.ALWAYS),
        required);
  }

  private void addCorrelations() {
    List<String> layers = naturalLayers(JobGraph::isMapped);
    if (layers.size() > 1) {
      add(
          Names.CORRELATIONS,
          Topic.ZONES,
          new Task.CorrelateLayers(layers, field.cellMetres()),
          surfaces(layers, Need.IF_USABLE),
          false);
    }
  }

  private void addZones() {
    ZoningSettings zoning = requireNonNullElse(field.zoning(), ZoningSettings.DEFAULT);
    List<String> layers = zoningLayers();
    if (layers.isEmpty() && field.zoning() == null) {
      return;
    }
    add(drawing(field, Names.ZONES, layers, field.zoning() != null));
    Input cells = new Input(Names.ZONES, Topic.ZONES, List.of(Names.ZONE_CELLS), Need.ALWAYS);
    add(
        Names.SAMPLING,
        Topic.ZONES,
        new Task.PlanSampling(
            field.cellMetres(),
            requireNonNullElse(zoning.sampling(), ZoningSettings.Sampling.DEFAULT)),
        List.of(cells),
        zoning.sampling() != null);
    ZoningSettings.Validation validation =
        requireNonNullElse(zoning.validation(), ZoningSettings.Validation.DEFAULT);
    List<String> others =
        requireNonNullElse(
            validation.layers(), naturalLayers(layer -> !layers.contains(layer.id())));
    if (others.isEmpty() && zoning.validation() == null) {
      return;
    }
    List<Input> inputs = new ArrayList<>(List.of(cells));
    others.forEach(
        id -> inputs.add(points(id, validation.layers() == null ? Need.IF_USABLE : Need.ALWAYS)));
    add(
        Names.VALIDATION,
        Topic.ZONES,
        new Task.ValidateZones(
            others,
            validation.layers() != null,
            field.cellMetres(),
            validation.covariance(),
            Quantity.given(validation.siteSize(), Unit.METRE)),
        inputs,
        zoning.validation() != null);
  }

  private void addSeasons() {
    StabilitySettings stability = field.stability();
    if (stability == null) {
      return;
    }
    List<String> layers = field.seasons();
    add(
        Names.STABILITY,
        Topic.ZONES,
        new Task.CompareSeasons(
            layers, field.cellMetres(), stability.classes(), stability.standardise()),
        layers.stream().map(id -> whole(Names.surface(id), Topic.SURFACES, Need.ALWAYS)).toList(),
        true);
    add(
        Names.SEASON_TREND,
        Topic.ZONES,
        new Task.FitSeasonTrend(
            layers,
            layers.stream()
                .map(id -> requireNonNullElse(field.layer(id).orElseThrow().season(), ""))
                .toList(),
            field.cellMetres()),
        layers.stream()
            .map(id -> whole(Names.cleaning(id), Topic.LAYERS_CLEANED, Need.ALWAYS))
            .toList(),
        false);
  }

  private List<String> naturalLayers(Predicate<LayerDescription> wanted) {
    return field.defaultLayers().stream()
        .filter(layer -> layer.kind() != LayerKind.APPLIED && layer.hasPositions())
        .filter(wanted)
        .map(LayerDescription::id)
        .toList();
  }

  private static boolean isMapped(LayerDescription layer) {
    return layer.mapping().method() != MappingSettings.Method.NONE;
  }

  static List<Input> withBoundary(FieldDescription field, Input input) {
    return field.boundary() == null
        ? List.of(input)
        : List.of(input, whole(Names.BOUNDARY, Topic.BOUNDARIES, Need.ALWAYS));
  }

  static List<Input> surfaces(List<String> layers, Need need) {
    return layers.stream()
        .map(id -> new Input(Names.surface(id), Topic.SURFACES, List.of(Names.SURFACE), need))
        .toList();
  }

  static Input points(String layer, Need need) {
    return new Input(Names.cleaning(layer), Topic.LAYERS_CLEANED, List.of(Names.POINTS), need);
  }

  static Input whole(String name, Topic topic, Need need) {
    return new Input(name, topic, List.of(), need);
  }

  private void add(String name, Topic topic, Task task, List<Input> inputs, boolean required) {
    add(new Job(name, topic, task, inputs, required));
  }

  private void add(Job job) {
    jobs.put(job.name(), job);
  }
}
