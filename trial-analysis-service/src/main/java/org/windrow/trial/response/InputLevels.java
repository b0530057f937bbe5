package org.windrow.trial.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Blur;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;
import org.windrow.trial.design.Controls;

/**
 * What was tried of one input. A dose is a rate, or the number of a named treatment.
 *
 * @param id absent for a trial's only input
 * @param control the level that gains are measured from
 * @param controlYield what the trial's ground would have yielded under it
 * @param harmful the rates that harmed the crop, from the lowest
 */
public record InputLevels(
    @Nullable String id,
    List<String> names,
    double[] doses,
    boolean numeric,
    int control,
    Blur blur,
    @Nullable Double controlYield,
    List<EffectsSummary.InMean> inMeans,
    List<Double> harmful) {

  static InputLevels of(Gains gains) {
    EffectsSummary model = gains.summary();
    boolean numeric = !Double.isNaN(gains.rates()[0]);
    return new InputLevels(
        null,
        gains.names(),
        numeric ? gains.rates() : Stats.tabulate(gains.names().size(), level -> level),
        numeric,
        gains.names().indexOf(model.control()),
        model.blur(),
        model.controlYield(),
        model.inMeans(),
        List.of());
  }

  static InputLevels of(JointEffectsSummary.Input input) {
    return new InputLevels(
        input.id(),
        input.rates().stream().map(Decimals::exact).toList(),
        Stats.unboxed(input.rates()),
        true,
        0,
        input.blur(),
        input.controlYield(),
        input.inMeans(),
        List.of());
  }

  InputLevels harmedBy(List<Double> rates) {
    return new InputLevels(id, names, doses, numeric, control, blur, controlYield, inMeans, rates);
  }

  /** Resolves a setting of this input. With two, a question about it says whose it is. */
  public <T> T resolve(Supplier<T> setting) {
    try {
      return setting.get();
    } catch (InputException fault) {
      if (id == null) {
        throw fault;
      }
      InputException own =
          InputException.of("verdict.of-input", "input", id, "fault", fault.fact());
      for (InputException.Question question : fault.questions()) {
        String key = question.setting().get(0);
        own.asking(question.choices(), "inputs", id, key.equals("prices") ? "price" : key);
      }
      throw own;
    }
  }

  /** Whether they are names, none of which marks a control. */
  public boolean lacksControl() {
    return !numeric && Controls.named(names).isEmpty();
  }

  /** The control's dose. */
  public double baseline() {
    return doses[control];
  }

  public double lowest() {
    return Stats.min(doses);
  }

  public double highest() {
    return Stats.max(doses);
  }

  public double span() {
    return highest() - lowest();
  }

  public boolean spans(double dose) {
    return lowest() <= dose && dose <= highest();
  }

  public String name(double dose) {
    return numeric ? Decimals.exact(dose) : names.get((int) dose);
  }

  public double dose(String name) {
    return numeric ? Double.parseDouble(name) : names.indexOf(name);
  }

  /** The highest rate that did no harm, where the curves end. */
  public double highestSound() {
    return harmful.isEmpty() ? highest() : soundBelow(Double.POSITIVE_INFINITY);
  }

  /** The nearest that was tried below a rate and did no harm. */
  public double soundBelow(double rate) {
    return Arrays.stream(doses)
        .filter(dose -> dose < rate && !harmful.contains(dose))
        .max()
        .orElse(lowest());
  }

  double soundSpan() {
    return highestSound() - lowest();
  }

  long soundRates() {
    return Arrays.stream(doses).distinct().count() - harmful.size();
  }

  /** Nothing is known between a harmful rate and the next one tried, so all of that counts too. */
  public boolean harms(double dose) {
    return !harmful.isEmpty() && (harmful.contains(above(dose)) || harmful.contains(below(dose)));
  }

  private double above(double rate) {
    return Arrays.stream(doses).filter(dose -> dose >= rate).min().orElse(highest());
  }

  private double below(double rate) {
    return Arrays.stream(doses).filter(dose -> dose <= rate).max().orElse(lowest());
  }

  /** How much a level counts towards a rate: all if it lends it its harm, and else by distance. */
  double nearness(int level, double rate) {
    double above = above(rate);
    double below = below(rate);
    double upper =
        above == below || harmful.contains(above)
            ? 1
            : harmful.contains(below) ? 0 : (rate - below) / (above - below);
    return doses[level] == above ? upper : doses[level] == below ? 1 - upper : 0;
  }

  /** The middle of the sound rates. */
  public double middle() {
    return (lowest() + highestSound()) / 2;
  }

  /** Of the sound range. Beyond it, a curve is taken to stay as it is at the nearest rate. */
  double share(double rate) {
    return rate <= lowest() || soundSpan() == 0 ? 0 : Math.min(1, (rate - lowest()) / soundSpan());
  }

  double rate(double share) {
    return share == 1 ? highestSound() : lowest() + soundSpan() * share;
  }

  /** From shares of the range. The interval is widened to hold the best. */
  BestRate bestRate(double best, double least, double most) {
    return new BestRate(rate(best), rate(Math.min(best, least)), rate(Math.max(best, most)));
  }
}
