package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;
import static org.windrow.model.field.SettingRules.numberOrWord;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Names;
import org.windrow.model.field.TrialMethod.Need;
import org.windrow.model.json.QuantityOrWordReader;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Unit;

/**
 * Virtual replanting. {@code sigma}, in metres, and {@code eta} are numbers or {@code auto}.
 *
 * @param target the row of the plot to which all are moved
 */
public record ReplantingSettings(
    @Measured("m") @JsonDeserialize(using = QuantityOrWordReader.class) String sigma,
    String eta,
    @Nullable Integer target)
    implements MethodSettings {
  public static final String AUTO = "auto";
  public static final ReplantingSettings DEFAULT = new ReplantingSettings(AUTO, AUTO, null);
  static final TrialMethod METHOD =
      TrialMethod.of(DEFAULT, Need.CELLS).withVerdictFiles(Names.REPLANTED_MEANS);

  public ReplantingSettings {
    sigma = requireNonNullElse(sigma, AUTO);
    eta = requireNonNullElse(eta, AUTO);
  }

  @Override
  public void check() {
    numberOrWord("replanting.sigma", sigma, 0.001, 100_000, Unit.METRE, List.of(AUTO));
    numberOrWord("replanting.eta", eta, 1e-9, 1e9, Unit.NONE, List.of(AUTO));
  }
}
