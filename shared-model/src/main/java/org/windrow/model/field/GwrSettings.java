package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.windrow.model.Labelled;

/** Geographically weighted regression of yield on rate. The bandwidth is in metres, or a rule. */
public record GwrSettings(Model model, Curve curve, Kernel kernel, @Nullable String bandwidth) {
  public static final GwrSettings DEFAULT =
      new GwrSettings(Model.AUTO, Curve.LINEAR, Kernel.GAUSSIAN, null);
  public static final String BY_DESIGN = "design";
  public static final String BY_AICC = "aicc";

  /** Whether the response varies across the field (basic GWR) or not (mixed GWR). */
  public enum Model implements Labelled {
    AUTO,
    LOCAL,
    GLOBAL
  }

  /** The shape of the response. */
  public enum Curve implements Labelled {
    LINEAR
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
  }
}
