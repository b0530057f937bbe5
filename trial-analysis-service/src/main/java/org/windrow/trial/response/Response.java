package org.windrow.trial.response;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.input.InputException;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.spatial.Stats;

/**
 * How yield follows the doses of a trial's inputs: by name, along curves of one rate, or over
 * surfaces of two. An array of doses or of price ratios has an entry for each input.
 */
public abstract sealed class Response permits NamedTreatments, WeighedCurves, WeighedSurfaces {
  /** Below this p, an effect is shown. */
  public static final double LEVEL = 0.05;

  private static final double LEAST_FREEDOM_OF_ONE_PLACE = 8;

  private final String unit;
  private final EffectsSummary.Errors errors;
  private final List<InputLevels> inputs;
  private final List<String> history;
  private final List<Fact> warnings;
  private final @Nullable Gains gains;
  private double atLowest = Double.NaN;

  Response(Gains gains, List<InputLevels> inputs) {
    unit = gains.summary().unit();
    errors = gains.summary().errors();
    history = gains.summary().history();
    warnings = gains.summary().warnings();
    this.inputs = inputs;
    this.gains = gains;
  }

  Response(JointEffectsSummary model, List<InputLevels> inputs) {
    unit = model.unit();
    errors = model.errors();
    history = model.history();
    warnings = model.warnings();
    this.inputs = inputs;
    gains = null;
  }

  /** Reads a trial's fitted effects from among a job's results. */
  public static Response of(
      String trial, List<ResponseSettings.Model> models, Map<String, Document> results) {
    Document joint = results.get(Names.jointEffects(trial));
    if (joint != null) {
      return WeighedSurfaces.of(joint.summary(JointEffectsSummary.class), models);
    }
    return of(
        Optional.ofNullable(results.get(Names.analysis(trial, TrialAnalysis.EFFECTS)))
            .orElseThrow(Response::unfitted)
            .summary(EffectsSummary.class),
        models);
  }

  static Response of(EffectsSummary effects, List<ResponseSettings.Model> models) {
    Gains gains = new Gains(effects);
    return InputLevels.of(gains).numeric()
        ? WeighedCurves.of(gains, models)
        : new NamedTreatments(gains);
  }

  public static InputException unfitted() {
    return InputException.of("effects.unfitted");
  }

  public String unit() {
    return unit;
  }

  public EffectsSummary.Errors errors() {
    return errors;
  }

  /** The past harvests that the model leans on. */
  public List<String> history() {
    return history;
  }

  public List<Fact> warnings() {
    return warnings;
  }

  /**
   * Whether the intervals allow for the ground under each treatment. Without replicates, they do
   * only if the field had room to lay the same design elsewhere.
   */
  public boolean tellsFromPlace(LayoutSummary layout) {
    return layout.confounded() == null
        || (layout.isUnreplicated()
            && errors == EffectsSummary.Errors.PASSES
            && freedom() >= LEAST_FREEDOM_OF_ONE_PLACE);
  }

  public List<InputLevels> inputs() {
    return inputs;
  }

  /** A dose of each input. */
  public double[] doses(ToDoubleFunction<InputLevels> dose) {
    return inputs.stream().mapToDouble(dose).toArray();
  }

  /** The same doses but for one input's. */
  public static double[] with(double[] doses, int input, double dose) {
    return Stats.tabulate(doses.length, k -> k == input ? dose : doses[k]);
  }

  /** The levels' own gains, with no curve. Only a trial's sole input has them. */
  public Optional<Gains> gains() {
    return Optional.ofNullable(gains);
  }

  /** Empty where it was not tested whether the response varies across the field. */
  public Optional<EffectsSummary.Variation> variation() {
    return gains().map(own -> own.summary().variation());
  }

  public boolean varies() {
    return variation().map(EffectsSummary.Variation::pattern).isPresent();
  }

  /** Of several sets of doses, each on its share of the ground, over one on all of it. */
  public abstract Effect gain(double[] from, List<double[]> to, double[] shares);

  public Effect gain(double[] from, double[] to) {
    return gain(from, List.of(to), new double[] {1});
  }

  /** Of one dose of an input over another, at the middle of any other input's rates. */
  public Effect gain(int input, double from, double to) {
    double[] middle = doses(InputLevels::middle);
    return gain(with(middle, input, from), with(middle, input, to));
  }

  /** A gain's estimate alone, which is much quicker. */
  public abstract double mean(double[] from, double[] to);

  /** What the trial's ground would have given under some doses. */
  public double level(double[] doses) {
    double[] lowest = doses(InputLevels::lowest);
    if (Double.isNaN(atLowest)) {
      // The first input's control is known over all the rates of any other.
      InputLevels first = inputs.get(0);
      int last = inputs.size() - 1;
      atLowest =
          Optional.ofNullable(first.controlYield()).orElseThrow(Response::unfitted)
              - Stats.mean(
                  Arrays.stream(inputs.get(last).doses())
                      .map(
                          dose -> mean(lowest, with(with(lowest, last, dose), 0, first.baseline())))
                      .toArray());
    }
    return atLowest + mean(lowest, doses);
  }

  public abstract double freedom();

  /** That no input has an effect. */
  public double p() {
    return p(0);
  }

  /** That one input has none. */
  public double p(int input) {
    InputLevels levels = inputs.get(input);
    return levels.harmful().stream()
        .map(rate -> gain(input, levels.soundBelow(rate), rate).p())
        .reduce(pOfShape(input), Math::min);
  }

  /** That it has no slope and no bend, or that its names do not differ. */
  double pOfShape(int input) {
    return gains().orElseThrow().p();
  }

  /** The sum of squares that the best fit leaves. */
  double rss() {
    return gains().orElseThrow().summary().residual();
  }

  public boolean isShown(int input) {
    return p(input) < LEVEL;
  }

  /**
   * The rates of greatest expected profit. An interval holds the best rate of every fit, of any
   * family, that the data do not reject. Names have none.
   */
  List<BestRate> bestRates(Payoff payoff) {
    return List.of();
  }

  /** The same without intervals, as shares of the ranges that were tried. */
  double[] best(Payoff payoff) {
    return new double[0];
  }

  /** Each family of curves on its own. */
  Map<ResponseSettings.Model, ResponseSummary.Fit> families(@Nullable Payoff payoff) {
    return Map.of();
  }

  /** The coefficient of the product of two rates, beside a parabola of each. */
  public Optional<Effect> interaction() {
    return Optional.empty();
  }

  /** Between two inputs' rates, over the readings. */
  public double correlation() {
    return 0;
  }
}
