package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.job.EffectsSettings;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.design.TrialZones;
import org.windrow.trial.footprint.BlurPrior;
import org.windrow.trial.footprint.Doses;
import org.windrow.trial.footprint.Footprint;
import org.windrow.trial.footprint.Stations;
import org.windrow.trial.response.Gains;
import org.windrow.trial.response.WeighedCurves;

/** Fits the one model that a trial's curves, decision, prescription and verdict come from. */
public final class EffectsAnalysis {

  private static final double LEAST_SHARE_THAT_VARIES = 0.15;

  private final TrialPoints trial;
  private final LayoutSummary layout;
  private final Doses doses;
  private final Footprint footprint;
  private final BlurPrior prior;
  private final ErrorStructure recording;

  private EffectsAnalysis(
      String id, TrialPoints trial, EffectsSettings settings, Map<String, Document> inputs) {
    this.trial = trial;
    layout = trial.layout();
    doses = Doses.of(trial);
    recording = ErrorStructure.of(id, trial, doses.size(), settings, inputs);
    prior = recording.prior(trial, settings);
    footprint = recording.footprint(id, trial, doses, settings, inputs);
  }

  /** Takes the trial's points with those near edges, and the job's inputs by name. */
  public static Document run(
      String id,
      TrialPoints trial,
      EffectsSettings settings,
      Optional<TrialZones> zones,
      Map<String, Document> inputs) {
    return Document.of(new EffectsAnalysis(id, trial, settings, inputs).fit(zones));
  }

  private EffectsSummary fit(Optional<TrialZones> zones) {
    Stations stations = footprint.stations();
    EffectsModel model =
        new EffectsModel(footprint, recording.others(trial), stations.means(trial.yields()));
    Placebos placebos = recording.placebos(footprint, trial);
    EffectsModel.Fit fit =
        recording.showsCorrelation(doses.size())
            ? model.correlated(
                new ErrorScales(stations, layout.spacing()),
                prior,
                placebos,
                recording.plotFreedom(trial, doses.size()))
            : model.independent();
    double[] none = new double[doses.size()];
    EffectsSummary uniform = summary(fit, none, null);
    double[] gains = Stats.unboxed(uniform.overall().gains());
    double[] profile = profile(new Gains(uniform));
    Optional<VariationTest> test = variation(fit, placebos, profile, zones);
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
                Stats.boxed(profile))));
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
    WeighedCurves curves = new WeighedCurves(gains, ResponseSettings.DEFAULT.models());
    double[] rates = doses.rates();
    boolean clear = curves.gain(Stats.min(rates), Stats.max(rates)).p() < 0.01;
    return Stats.tabulate(
        rates.length, k -> clear ? curves.mean(rates[0], rates[k]) : rates[k] - rates[0]);
  }

  private Optional<VariationTest> variation(
      EffectsModel.Fit fit, Placebos placebos, double[] profile, Optional<TrialZones> zones) {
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
    double[][] cut = footprint.cut(fit.blur().across());
    List<double[]> terms =
        layout.numeric()
            ? List.of(Stats.combine(cut, profile))
            : Arrays.stream(cut).skip(1).toList();
    return VariationTest.of(
        new LocalResponse(
            stations.points().select(observed), zoneOf, layout.spacing(), terms.size()),
        terms,
        footprint.smear(fit.blur().along(), fit.blur().shift()),
        placebos,
        fit);
  }

  /** Takes what to add to each level's gain. */
  private EffectsSummary summary(
      EffectsModel.Fit fit, double[] raised, EffectsSummary.@Nullable Variation variation) {
    int control =
        layout.treatments().isEmpty() ? 0 : Math.max(0, doses.names().indexOf(trial.control()));
    EffectsSummary.LevelGains overall = Estimate.pooled(fit.overBlurs()).over(control, raised);
    return new EffectsSummary(
        trial.size(),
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
        fit.blur(),
        fit.blurSd(),
        fit.inflation(),
        variation,
        recording.yieldWithout(trial, footprint, Stats.unboxed(overall.gains())));
  }
}
