package org.windrow.trial.effects;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.job.EffectsSettings;
import org.windrow.model.result.Blur;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.text.Decimals;
import org.windrow.trial.design.Surroundings;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.design.TrialZones;
import org.windrow.trial.footprint.Doses;
import org.windrow.trial.footprint.Footprint;
import org.windrow.trial.footprint.Stations;
import org.windrow.trial.response.Gains;
import org.windrow.trial.response.WeighedCurves;

/** Fits the one model that a trial's curves, decision, prescription and verdict come from. */
public final class EffectsAnalysis {

  private static final double LEAST_SHARE_THAT_VARIES = 0.15;
  private static final double LEVEL_OF_AN_EARLIER_TRIAL = 0.005;

  /** Every pair of two inputs' rates has a term, and their covariance must fit in one event. */
  private static final int MOST_PAIRED_RATES = 10;

  private final EffectsSettings settings;

  /** For each input, the points that have a dose of all. */
  private final List<TrialPoints> trials;

  private final ErrorStructure recording;
  private final List<EffectsModel.Input> parts;
  private final DrivingEffects driving;
  private final double[] yields;
  private final List<Fact> warnings = new ArrayList<>();
  private KnownGround ground;
  private EffectsModel model;

  // Of the first input.
  private final TrialPoints trial;
  private final LayoutSummary layout;
  private final Doses doses;
  private final Footprint footprint;

  private EffectsAnalysis(
      List<TrialPoints> trials,
      List<Doses> levels,
      EffectsSettings settings,
      Map<String, Document> inputs) {
    this.trials = trials;
    this.settings = settings;
    trial = trials.get(0);
    layout = trial.layout();
    // Records are plots if any input says so.
    TrialPoints records =
        trials.stream()
            .reduce((a, b) -> b.layout().design() == LayoutSummary.Design.PLOTS ? b : a)
            .orElseThrow();
    int terms = levels.stream().mapToInt(Doses::size).sum();
    recording =
        ErrorStructure.of(settings.inputs().get(0).trial(), records, terms, settings, inputs);
    parts = new ArrayList<>();
    for (int k = 0; k < trials.size(); k++) {
      TrialPoints own = trials.get(k);
      Footprint seen =
          recording.footprint(settings.inputs().get(k), own, levels.get(k), settings, inputs);
      parts.add(
          new EffectsModel.Input(
              levels.get(k),
              seen,
              recording.prior(own, settings),
              recording.placebos(seen, own),
              recording.plotFreedom(own, terms)));
    }
    Stations stations = recording.stations();
    yields = stations.means(records.yields());
    driving = new DrivingEffects(stations);
    double level = Math.abs(Stats.mean(yields)) + Stats.sd(yields);
    ground =
        new KnownGround(
            recording.others(records).and(driving.terms(yields)),
            recording.errors() == EffectsSummary.Errors.PASSES
                ? PastHarvest.of(
                    settings,
                    inputs,
                    Crs.named(layout.crs()),
                    stations.points().select(stations.observed()))
                : List.of(),
            level);
    model = new EffectsModel(parts, ground, yields);
    doses = levels.get(0);
    footprint = parts.get(0).footprint();
  }

  /** Takes each input's points with those near edges, and the job's inputs by name. */
  public static Document run(
      List<TrialPoints> points,
      EffectsSettings settings,
      Optional<TrialZones> zones,
      Map<String, Document> inputs) {
    if (points.size() == 1) {
      TrialPoints sole =
          settings.errors() == ResponseSettings.Errors.INDEPENDENT
              ? points.get(0)
              : Surroundings.addTo(
                  points.get(0),
                  requireNonNull(inputs.get(Names.layout(settings.inputs().get(0).trial()))),
                  requireNonNull(inputs.get(Names.cleaning(settings.layer()))));
      return Document.of(
          new EffectsAnalysis(List.of(sole), List.of(Doses.of(points.get(0))), settings, inputs)
              .withVariation(zones));
    }
    List<TrialPoints> shared =
        List.of(points.get(0).sharedWith(points.get(1)), points.get(1).sharedWith(points.get(0)));
    if (shared.get(0).size() == 0) {
      throw InputException.of("effects.no-shared-reading");
    }
    List<Doses> levels = shared.stream().map(Doses::of).toList();
    // A design that lacks most pairs of rates may still give a parabola for each input.
    for (int most : new int[] {MOST_PAIRED_RATES, 3}) {
      levels = levels.stream().map(all -> atMost(most, all)).toList();
      EffectsAnalysis analysis = new EffectsAnalysis(shared, levels, settings, inputs);
      if (analysis.model.isEstimable()) {
        return Document.of(analysis.withInteraction());
      }
    }
    throw InputException.of("effects.inputs-inseparable").about("inputs");
  }

  /** Rates between those that are kept count towards their neighbours. */
  private static Doses atMost(int count, Doses doses) {
    double[] rates = doses.rates();
    return rates.length <= count
        ? doses
        : Doses.ofRates(Stats.tabulate(count, k -> rates[k * (rates.length - 1) / (count - 1)]));
  }

  private EffectsModel.Fit fit() {
    if (!recording.showsCorrelation(parts.stream().mapToInt(part -> part.doses().size()).sum())) {
      return SplitPlots.fit(model, trials).orElseGet(model::independent);
    }
    ErrorScales scales = new ErrorScales(recording.stations(), layout.spacing());
    EffectsModel.Fit fit = model.correlated(scales);
    List<PastHarvest> tried = triedBefore(fit);
    if (!tried.isEmpty()) {
      tried.forEach(season -> warnings.add(Fact.of("effects.tried-before", "layer", season.id())));
      ground = ground.without(tried);
      model = new EffectsModel(parts, ground, yields);
      fit = model.correlated(scales);
    }
    int[] observed = recording.stations().observed();
    warnings.addAll(
        driving.confounded(
            parts.stream()
                .flatMap(part -> Arrays.stream(part.footprint().cut(0)))
                .map(level -> Stats.select(level, observed))
                .toList()));
    return fit;
  }

  /** Soil does not follow replicated plots, so a past harvest that does held the same trial. */
  private List<PastHarvest> triedBefore(EffectsModel.Fit fit) {
    List<PastHarvest> tried = new ArrayList<>();
    for (int k = 0; k < parts.size(); k++) {
      double[] ps = fit.inputs().get(k).pastP();
      for (int season = 0; season < ps.length && parts.get(k).plotFreedom() >= 2; season++) {
        if (ps[season] < LEVEL_OF_AN_EARLIER_TRIAL) {
          tried.add(ground.past().get(season));
        }
      }
    }
    return tried.stream().distinct().toList();
  }

  private JointEffectsSummary withInteraction() {
    EffectsModel.Fit fit = fit();
    double[] terms = fit.simplest().estimate().gains();
    List<JointEffectsSummary.Input> each = new ArrayList<>();
    for (int k = 0; k < parts.size(); k++) {
      double[] rates = parts.get(k).doses().rates();
      int first = model.firstTerm(k);
      double[] gains =
          Stats.tabulate(rates.length, level -> level == 0 ? 0 : terms[first + level - 1]);
      EffectsModel.InputFit own = fit.inputs().get(k);
      each.add(
          new JointEffectsSummary.Input(
              Names.kind(settings.inputs().get(k).trial()),
              Stats.boxed(rates),
              recording.yieldWithout(trials.get(k), parts.get(k).footprint(), gains),
              own.blur(),
              own.blurSd(),
              own.inflation(),
              inMeans(fit, k, 0)));
    }
    List<double[]> rates = trials.stream().map(own -> Stats.standardised(own.rates())).toList();
    return new JointEffectsSummary(
        trial.size(),
        layout.unit(),
        each,
        fit.overBlurs().get(0).terms(),
        fit.atUsualBlur().terms(),
        fit.determined(),
        fit.residual(),
        fit.freedom(),
        recording.errors(),
        Stats.dot(rates.get(0), rates.get(1)) / trial.size(),
        ground.history(),
        warnings);
  }

  private List<EffectsSummary.InMean> inMeans(EffectsModel.Fit fit, int input, int control) {
    return PlainMeanParts.of(
        trials.get(input),
        input,
        parts,
        fit.inputs().stream().map(EffectsModel.InputFit::blur).toList(),
        ground.ofPast(fit.simplest()),
        control);
  }

  private EffectsSummary withVariation(Optional<TrialZones> zones) {
    EffectsModel.Fit fit = fit();
    double[] none = new double[doses.size()];
    EffectsSummary uniform = summary(fit, none, null);
    double[] gains = Stats.unboxed(uniform.overall().gains());
    double[] profile = profile(new Gains(uniform));
    Optional<VariationTest> test = variation(fit, profile, zones);
    LocalResponse.Fit pattern =
        test.map(VariationTest::pattern)
            .filter(found -> isLarge(found, gains, profile))
            .orElse(null);
    if (pattern == null) {
      return summary(
          fit, none, test.map(found -> new EffectsSummary.Variation(found.p(), null)).orElse(null));
    }
    // Quiet ground weighs more in the fit, but the farmer treats all of it.
    double[] departures = pattern.meanDepartures();
    Patches patches = pattern.patches();
    return summary(
        fit,
        Stats.tabulate(
            gains.length,
            k -> k == 0 ? 0 : layout.numeric() ? departures[0] * profile[k] : departures[k - 1]),
        new EffectsSummary.Variation(
            test.get().p(),
            new EffectsSummary.Pattern(
                Stats.boxed(patches.knots().x()),
                Stats.boxed(patches.knots().y()),
                patches.reach(),
                patches.zones(),
                Stats.boxed(pattern.heights()),
                Stats.boxed(pattern.covariance()),
                Stats.boxed(profile),
                test.get().unexplained())));
  }

  /**
   * The footprint fits some ground better than other, which a precise trial shows as a slight
   * pattern.
   */
  private boolean isLarge(LocalResponse.Fit pattern, double[] gains, double[] profile) {
    double[] centred = Stats.centred(profile);
    // For rates, a departure and the whole response are both multiples of the profile.
    double whole =
        layout.numeric()
            ? Math.abs(Stats.dot(centred, gains)) / Stats.dot(centred, centred)
            : Stats.max(gains) - Stats.min(gains);
    return pattern.spread() > LEAST_SHARE_THAT_VARIES * whole;
  }

  /** A place that responds more is taken to scale the whole curve, if there clearly is one. */
  private double[] profile(Gains gains) {
    if (!layout.numeric()) {
      return new double[0];
    }
    WeighedCurves curves = WeighedCurves.of(gains, ResponseSettings.DEFAULT.models());
    double[] rates = doses.rates();
    boolean clear = curves.gain(0, Stats.min(rates), Stats.max(rates)).p() < 0.01;
    return Stats.tabulate(
        rates.length, k -> clear ? curves.mean(rates[0], rates[k]) : rates[k] - rates[0]);
  }

  private Optional<VariationTest> variation(
      EffectsModel.Fit fit, double[] profile, Optional<TrialZones> zones) {
    if (layout.confounded() != null
        || fit.freedom() < 1
        || (!layout.numeric() && doses.size() > TreatmentTerms.MOST_LOCAL_TREATMENTS)) {
      return Optional.empty();
    }
    Stations stations = footprint.stations();
    int[] readings = stations.readings();
    int[] observed = stations.observed();
    String[] zoneOf =
        Arrays.stream(observed)
            .mapToObj(station -> zones.map(found -> found.ofPoints()[readings[station]]).orElse(""))
            .toArray(String[]::new);
    Blur blur = fit.inputs().get(0).blur();
    double[][] cut = footprint.cut(blur.across());
    List<double[]> terms =
        layout.numeric()
            ? List.of(Stats.combine(cut, profile))
            : Arrays.stream(cut).skip(1).toList();
    return VariationTest.of(
        new LocalResponse(
            stations.points().select(observed), zoneOf, layout.spacing(), terms.size()),
        terms,
        footprint.smear(blur.along(), blur.shift()),
        parts.get(0),
        fit);
  }

  /** Takes what to add to each level's gain. */
  private EffectsSummary summary(
      EffectsModel.Fit fit, double[] raised, EffectsSummary.@Nullable Variation variation) {
    int control =
        layout.treatments().isEmpty() ? 0 : Math.max(0, doses.names().indexOf(trial.control()));
    EffectsModel.InputFit own = fit.inputs().get(0);
    EffectsSummary.LevelGains overall =
        GainsUnderBlur.pooled(fit.overBlurs()).over(control, raised);
    return new EffectsSummary(
        trial.inPlots().length,
        layout.unit(),
        doses.names().get(control),
        IntStream.range(0, doses.size())
            .mapToObj(
                k ->
                    new EffectsSummary.Level(
                        doses.names().get(k), Decimals.ifFinite(doses.rates()[k])))
            .toList(),
        overall,
        fit.overBlurs().stream().map(part -> part.over(control, raised)).toList(),
        fit.atUsualBlur().over(control, new double[raised.length]),
        fit.residual(),
        fit.freedom(),
        recording.errors(),
        own.blur(),
        own.blurSd(),
        own.inflation(),
        variation,
        recording.yieldWithout(trial, footprint, Stats.unboxed(overall.gains())),
        ground.history(),
        inMeans(fit, 0, control),
        warnings);
  }
}
