package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;
import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.numberOrWord;
import static org.windrow.model.field.SettingRules.rate;
import static org.windrow.model.field.SettingRules.require;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.TrialMethod.Need;
import org.windrow.model.input.Limits;
import org.windrow.model.json.QuantityOrWordReader;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Labelled;

/**
 * Geographically weighted regression of yield on treatment.
 *
 * @param bandwidth a rule, or metres, or under {@code adaptive} a number of points
 * @param gainAt the rates at which the gain is mapped
 * @param monteCarlo the runs of the test of spatial variation, if that is wanted
 */
public record GwrSettings(
    Model model,
    Curve curve,
    Kernel kernel,
    @Measured("m") @JsonDeserialize(using = QuantityOrWordReader.class) @Nullable String bandwidth,
    Boolean adaptive,
    @Nullable List<Quantity> gainAt,
    @Nullable Integer monteCarlo)
    implements MethodSettings {
  public static final GwrSettings DEFAULT =
      new GwrSettings(Model.AUTO, Curve.LINEAR, Kernel.GAUSSIAN, null, false, null, null);
  static final TrialMethod METHOD = TrialMethod.of(DEFAULT, Need.CONTROL, Need.CELLS, Need.EFFECTS);
  public static final String BY_DESIGN = "design";
  public static final String BY_SPREAD = "spread";
  public static final String BY_AICC = "aicc";
  public static final String BY_LEAVE_ONE_OUT = "leave-one-out";
  public static final String BY_K_FOLD = "k-fold";
  private static final int MOST_GAINS = 12;

  /** Whether the response varies across the field (basic GWR) or not (mixed GWR). */
  public enum Model implements Labelled {
    AUTO,
    LOCAL,
    GLOBAL
  }

  /** The shape of the response to a rate. */
  public enum Curve implements Labelled {
    LINEAR,
    QUADRATIC
  }

  /** How a point's weight falls with distance. */
  public enum Kernel implements Labelled {
    GAUSSIAN,
    EXPONENTIAL,
    BISQUARE,
    TRICUBE,
    BOXCAR
  }

  public GwrSettings {
    model = requireNonNullElse(model, Model.AUTO);
    curve = requireNonNullElse(curve, Curve.LINEAR);
    kernel = requireNonNullElse(kernel, Kernel.GAUSSIAN);
    adaptive = requireNonNullElse(adaptive, false);
  }

  public GwrSettings withoutMonteCarlo() {
    return new GwrSettings(model, curve, kernel, bandwidth, adaptive, gainAt, null);
  }

  @Override
  public Record ofMainResult() {
    return withoutMonteCarlo();
  }

  @Override
  public void check() {
    numberOrWord(
        "gwr.bandwidth",
        bandwidth,
        adaptive ? 4 : 0.1,
        adaptive ? Limits.ADAPTIVE_POINTS : 1e6,
        adaptive ? Unit.NONE : Unit.METRE,
        List.of(BY_DESIGN, BY_SPREAD, BY_AICC, BY_LEAVE_ONE_OUT, BY_K_FOLD));
    between("gwr.monteCarlo", monteCarlo, 19, 9999);
    List<Quantity> gains = requireNonNullElse(gainAt, List.of());
    require(
        gains.size() <= MOST_GAINS
            && gains.stream().allMatch(rate -> rate != null && Double.isFinite(rate.value())),
        "gwr.gainAt",
        Fact.of("description.gain-at", "most", MOST_GAINS));
  }
}
