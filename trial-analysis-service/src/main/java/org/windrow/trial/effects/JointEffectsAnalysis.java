package org.windrow.trial.effects;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Stats;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.footprint.Doses;
import org.windrow.trial.footprint.Footprint;

/** Fits the one model that the curves, decisions and verdict of a trial of two inputs come from. */
public final class JointEffectsAnalysis {
  /** Every pair of rates has a term, and their covariance must fit in one event. */
  private static final int MOST_RATES = 10;

  private final Task.FitInputs task;
  private final Map<String, Document> inputs;

  /** For each input, the points that have a rate of both. */
  private final List<TrialPoints> trials;

  private JointEffectsAnalysis(Task.FitInputs task, Map<String, Document> inputs) {
    this.task = task;
    this.inputs = inputs;
    List<TrialPoints> own =
        IntStream.range(0, 2)
            .mapToObj(
                k ->
                    TrialPoints.of(
                        requireNonNull(inputs.get(Names.layout(task.inputs().get(k).trial()))),
                        null,
                        task.settings().get(k).keptEdges()))
            .toList();
    trials = List.of(own.get(0).sharedWith(own.get(1)), own.get(1).sharedWith(own.get(0)));
    if (trials.get(0).size() == 0) {
      throw new InputException(
          "no reading has a rate of both inputs; check that they were applied to the same ground");
    }
  }

  /** Takes the job's inputs by name. */
  public static Document run(Task.FitInputs task, Map<String, Document> inputs) {
    return Document.of(new JointEffectsAnalysis(task, inputs).fit());
  }

  private JointEffectsSummary fit() {
    List<Doses> each =
        trials.stream().map(Doses::of).map(doses -> atMost(MOST_RATES, doses)).toList();
    // Records are plots if either input says so.
    TrialPoints trial =
        trials.get(trials.get(1).layout().design() == LayoutSummary.Design.PLOTS ? 1 : 0);
    ErrorStructure recording =
        ErrorStructure.of(
            task.inputs().get(0).trial(), trial, terms(each), task.settings().get(0), inputs);
    // A design that lacks most pairs of rates may still give a parabola for each input.
    for (List<Doses> doses : List.of(each, each.stream().map(all -> atMost(3, all)).toList())) {
      List<JointModel.Input> parts =
          IntStream.range(0, 2).mapToObj(k -> input(k, doses, recording)).toList();
      JointModel model =
          new JointModel(
              parts, recording.others(trial), recording.stations().means(trial.yields()));
      if (model.isEstimable()) {
        return summary(
            recording.showsCorrelation(terms(doses))
                ? model.correlated(new ErrorScales(recording.stations(), trial.layout().spacing()))
                : model.independent(),
            parts,
            recording);
      }
    }
    throw new InputException(
        "the two inputs cannot be told apart, because their rates change together or there are too"
            + " few plots; analyse one of them as a trial of its own");
  }

  private static int terms(List<Doses> doses) {
    return doses.get(0).size() + doses.get(1).size();
  }

  /** Rates between those that are kept count towards their neighbours. */
  private static Doses atMost(int count, Doses doses) {
    double[] rates = doses.rates();
    return rates.length <= count
        ? doses
        : Doses.ofRates(Stats.tabulate(count, k -> rates[k * (rates.length - 1) / (count - 1)]));
  }

  private JointModel.Input input(int k, List<Doses> doses, ErrorStructure recording) {
    TrialPoints trial = trials.get(k);
    Footprint footprint =
        recording.footprint(
            task.inputs().get(k).trial(), trial, doses.get(k), task.settings().get(k), inputs);
    return new JointModel.Input(
        doses.get(k),
        footprint,
        recording.prior(trial, task.settings().get(k)),
        recording.placebos(footprint, trial),
        recording.plotFreedom(trial, terms(doses)));
  }

  private JointEffectsSummary summary(
      JointModel.Fit fit, List<JointModel.Input> parts, ErrorStructure recording) {
    List<JointEffectsSummary.Input> each = new ArrayList<>();
    for (int k = 0; k < parts.size(); k++) {
      Doses doses = parts.get(k).doses();
      int before = k == 0 ? 0 : parts.get(0).doses().size() - 1;
      double[] gains =
          Stats.tabulate(
              doses.size(), level -> level == 0 ? 0 : fit.ownGains()[before + level - 1]);
      each.add(
          new JointEffectsSummary.Input(
              task.inputs().get(k).id(),
              Stats.boxed(doses.rates()),
              recording.yieldWithout(trials.get(k), parts.get(k).footprint(), gains),
              fit.blurs().get(k),
              fit.blurSds().get(k),
              fit.inflations()[k]));
    }
    List<double[]> rates =
        trials.stream().map(trial -> Stats.standardised(trial.rates("an input"))).toList();
    return new JointEffectsSummary(
        trials.get(0).size(),
        trials.get(0).layout().unit(),
        each,
        fit.overall().terms(),
        fit.atUsualBlur().terms(),
        fit.determined(),
        fit.residual(),
        fit.freedom(),
        recording.errors(),
        Stats.dot(rates.get(0), rates.get(1)) / trials.get(0).size());
  }
}
