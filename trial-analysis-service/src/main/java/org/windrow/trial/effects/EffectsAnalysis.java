package org.windrow.trial.effects;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.plan.EffectsSettings;
import org.windrow.model.plan.Names;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.EffectsSummary.Errors;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.design.TrialZones;
import org.windrow.trial.footprint.BlurPrior;
import org.windrow.trial.footprint.DoseMap;
import org.windrow.trial.footprint.Doses;
import org.windrow.trial.footprint.Footprint;
import org.windrow.trial.footprint.PassFinder;
import org.windrow.trial.footprint.Stations;
import org.windrow.trial.footprint.Swaths;
import org.windrow.trial.response.Gains;
import org.windrow.trial.response.WeighedCurves;

/** Fits the one model that a trial's curves, decision, prescription and verdict come from. */
public final class EffectsAnalysis {
  /** Fewer plots than this cannot show how their errors hang together. */
  private static final int LEAST_SPARE_FOR_CORRELATION = 20;

  private static final int MOST_BLOCKS = 200;
  private static final double LEAST_SHARE_THAT_VARIES = 0.15;

  private final TrialPoints trial;
  private final LayoutSummary layout;
  private final Doses doses;
  private final Footprint footprint;
  private final BlurPrior prior;
  private final Errors errors;

  private EffectsAnalysis(
      String id, TrialPoints trial, EffectsSettings settings, Map<String, Document> inputs) {
    this.trial = trial;
    layout = trial.layout();
    doses = Doses.of(trial);
    double[] own =
        doses.graded()
            ? trial.rates("a verdict")
            : Arrays.stream(trial.treatments()).mapToDouble(doses::of).toArray();
    errors =
        settings.errors() == ResponseSettings.Errors.INDEPENDENT
                || layout.spacing() == 0
                || trial.size() < doses.size() + LEAST_SPARE_FOR_CORRELATION
            ? Errors.INDEPENDENT
            : layout.design() == LayoutSummary.Design.PLOTS ? Errors.SPATIAL : Errors.PASSES;
    if (errors == Errors.PASSES) {
      prior = BlurPrior.of(settings.harvest(), layout.stripWidth());
      Table track = track(requireNonNull(inputs.get(Names.cleaning(settings.layer()))));
      footprint =
          new Footprint(
              PassFinder.find(Swaths.of(trial.points(), track, layout.direction())),
              doses,
              own,
              DoseMap.of(id, settings, layout, doses, inputs),
              prior.reach());
    } else {
      prior = BlurPrior.NONE;
      footprint = Footprint.ofPlots(trial.points(), doses, own);
    }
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

  /** The rows of the cleaned layer's track that belong to the trial's points. */
  private Table track(Document cleaned) {
    if (!(cleaned.parts().get(Names.TRACK) instanceof Table track)) {
      return new Table(trial.size());
    }
    double[] all = cleaned.table(Names.POINTS).numbers("row");
    double[] rows = trial.rows();
    int[] found = new int[rows.length];
    for (int i = 0, at = 0; i < rows.length; i++) {
      while (all[at] != rows[i]) {
        at++;
      }
      found[i] = at++;
    }
    return track.select(found);
  }

  private EffectsSummary fit(Optional<TrialZones> zones) {
    Stations stations = footprint.stations();
    EffectsModel model =
        new EffectsModel(
            footprint,
            others().stream().map(stations::means).toList(),
            stations.means(trial.yields()));
    Placebos placebos =
        new Placebos(footprint, errors == Errors.PASSES ? trial.plots() : trial.records());
    int plotFreedom = errors == Errors.PASSES ? trial.plotFreedom() : trial.size() - doses.size();
    EffectsModel.Fit fit =
        errors == Errors.INDEPENDENT
                || stations.observed().length < doses.size() + LEAST_SPARE_FOR_CORRELATION
            ? model.independent()
            : model.correlated(
                new ErrorScales(stations, layout.spacing()), prior, placebos, plotFreedom);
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

  /** The intercept, the covariates and, among plots, the blocks that were named. */
  private List<double[]> others() {
    List<double[]> columns = new ArrayList<>(List.of(trial.ones()));
    columns.addAll(trial.covariates().values());
    if (errors != Errors.PASSES && trial.table().hasTexts("block")) {
      String[] names = trial.table().texts("block");
      Groups blocks = Groups.byKey(trial.size(), i -> names[i]);
      if (blocks.count() > MOST_BLOCKS) {
        throw new InputException(
            "the trial has "
                + blocks.count()
                + " blocks, and the limit is "
                + MOST_BLOCKS
                + "; check the column under 'block'");
      }
      IntStream.range(1, blocks.count())
          .forEach(
              block ->
                  columns.add(Stats.tabulate(trial.size(), i -> blocks.of()[i] == block ? 1 : 0)));
    }
    return columns;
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
        Estimate.pooled(fit.overBlurs()).over(control, raised),
        fit.overBlurs().stream().map(part -> part.over(control, raised)).toList(),
        fit.atUsualBlur().over(control, new double[raised.length]),
        fit.residual(),
        fit.freedom(),
        errors,
        fit.blur(),
        fit.blurSd(),
        fit.inflation(),
        variation);
  }
}
