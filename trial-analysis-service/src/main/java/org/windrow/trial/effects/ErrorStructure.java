package org.windrow.trial.effects;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.job.EffectsSettings;
import org.windrow.model.result.EffectsSummary.Errors;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.footprint.Applicators;
import org.windrow.trial.footprint.BlurPrior;
import org.windrow.trial.footprint.DoseMap;
import org.windrow.trial.footprint.Doses;
import org.windrow.trial.footprint.DrivenPasses;
import org.windrow.trial.footprint.Footprint;
import org.windrow.trial.footprint.PassFinder;
import org.windrow.trial.footprint.Stations;
import org.windrow.trial.footprint.Swaths;

/** How a trial's readings were taken: along which passes, and so with what kind of errors. */
record ErrorStructure(Errors errors, Stations stations) {
  /** Fewer plots than this cannot show how their errors hang together. */
  private static final int LEAST_SPARE_FOR_CORRELATION = 20;

  private static final int MOST_BLOCKS = 200;

  /**
   * The passes of a planned trial run on into its border, whose rate is known. The smear reaches
   * about this far.
   */
  static final double BORDER_METRES = 25;

  /** Takes the number of the treatments' terms, and the job's inputs by name. */
  static ErrorStructure of(
      String id,
      TrialPoints trial,
      int terms,
      EffectsSettings settings,
      Map<String, Document> inputs) {
    LayoutSummary layout = trial.layout();
    Errors errors =
        settings.errors() == ResponseSettings.Errors.INDEPENDENT
                || layout.spacing() == 0
                || trial.mainPlots().isPresent()
                || trial.size() < terms + LEAST_SPARE_FOR_CORRELATION
            ? Errors.INDEPENDENT
            : layout.design() == LayoutSummary.Design.PLOTS ? Errors.SPATIAL : Errors.PASSES;
    if (errors != Errors.PASSES) {
      return new ErrorStructure(errors, Stations.ofPlots(trial.points()));
    }
    Document cleaned = requireNonNull(inputs.get(Names.cleaning(settings.layer())));
    Table all = cleaned.table(Names.POINTS);
    Table track =
        cleaned.parts().get(Names.TRACK) instanceof Table found ? found : new Table(all.rows());
    int[] used = trial.among(all);
    Swaths swaths = Swaths.of(trial.points(), track.select(used), layout.direction());
    return new ErrorStructure(
        errors,
        DrivenPasses.of(Points.of(all), track, used, swaths)
            .orElseGet(
                () -> {
                  Stations found = PassFinder.find(swaths);
                  return inputs.containsKey(Names.plannedDesign(id))
                      ? found.extended(BORDER_METRES)
                      : found;
                }));
  }

  boolean showsCorrelation(int terms) {
    return errors != Errors.INDEPENDENT
        && stations.observed().length >= terms + LEAST_SPARE_FOR_CORRELATION;
  }

  BlurPrior prior(TrialPoints trial, EffectsSettings settings) {
    if (errors != Errors.PASSES) {
      return BlurPrior.NONE;
    }
    BlurPrior prior =
        BlurPrior.of(
            settings.harvest(),
            Applicators.of(settings.applicator(), trial.layout()),
            trial.layout().stripWidth());
    return stations.areDirected() ? prior : prior.unshifted();
  }

  Footprint footprint(
      EffectsSettings.Input input,
      TrialPoints trial,
      Doses doses,
      EffectsSettings settings,
      Map<String, Document> inputs) {
    double[] own =
        doses.graded()
            ? trial.rates()
            : Arrays.stream(trial.treatments()).mapToDouble(doses::of).toArray();
    return errors == Errors.PASSES
        ? new Footprint(
            stations,
            doses,
            own,
            DoseMap.of(input, settings.layer(), trial.layout(), doses, inputs),
            prior(trial, settings).thrown(trial.layout().direction()))
        : Footprint.ofPlots(trial.points(), doses, own);
  }

  Placebos placebos(Footprint footprint, TrialPoints trial) {
    return new Placebos(footprint, errors == Errors.PASSES ? trial.plots() : trial.records());
  }

  /** The degrees of freedom among plots of the same treatment. */
  int plotFreedom(TrialPoints trial, int terms) {
    return errors == Errors.PASSES ? trial.plotFreedom() : trial.size() - terms;
  }

  /**
   * At the stations: the intercept, the covariates and, among plots, the blocks that were named.
   */
  GroundTerms others(TrialPoints trial) {
    List<double[]> columns = new ArrayList<>(List.of(trial.ones()));
    columns.addAll(trial.covariates().values());
    columns.addAll(SplitPlots.factorTerms(trial));
    if (errors != Errors.PASSES && trial.table().hasTexts("block")) {
      String[] names = trial.table().textsOrEmpty("block");
      Groups blocks = Groups.byKey(trial.size(), i -> names[i]);
      if (blocks.count() > MOST_BLOCKS) {
        throw InputException.of(
                "effects.too-many-blocks", "blocks", blocks.count(), "most", MOST_BLOCKS)
            .about("block");
      }
      IntStream.range(1, blocks.count())
          .mapToObj(block -> Stats.tabulate(trial.size(), i -> blocks.of()[i] == block ? 1 : 0))
          .forEach(columns::add);
    }

    return GroundTerms.free(columns.stream().map(stations::means).toList());
  }

  /** The trial's mean yield, less what its treatments added to it. */
  double yieldWithout(TrialPoints trial, Footprint footprint, double[] gains) {
    double[] added =
        stations.atReadings(
            Stats.select(Stats.combine(footprint.cut(0), gains), stations.observed()));
    return Stats.mean(
        Arrays.stream(trial.inPlots()).mapToDouble(i -> trial.yields()[i] - added[i]).toArray());
  }
}
