package org.windrow.trial.response;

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
 */
public record InputLevels(
    @Nullable String id,
    List<String> names,
    double[] doses,
    boolean numeric,
    int control,
    Blur blur,
    @Nullable Double controlYield) {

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
        model.controlYield());
  }

  static InputLevels of(JointEffectsSummary.Input input) {
    return new InputLevels(
        input.id(),
        input.rates().stream().map(Decimals::exact).toList(),
        Stats.unboxed(input.rates()),
        true,
        0,
        input.blur(),
        input.controlYield());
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

  /** Of the range tried. Beyond it, yield is taken to stay as it is at the nearest rate. */
  double share(double rate) {
    return Math.max(0, Math.min(1, (rate - lowest()) / span()));
  }

  double rate(double share) {
    return share == 1 ? highest() : lowest() + span() * share;
  }

  /** From shares of the range. The interval is widened to hold the best. */
  BestRate bestRate(double best, double least, double most) {
    return new BestRate(rate(best), rate(Math.min(best, least)), rate(Math.max(best, most)));
  }
}
