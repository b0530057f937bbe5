package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * Virtual replanting. {@code sigma}, in metres, and {@code eta} are numbers or {@code auto}.
 *
 * @param target the row of the plot to which all are moved
 */
public record ReplantingSettings(String sigma, String eta, @Nullable Integer target) {
  public static final String AUTO = "auto";
  public static final ReplantingSettings DEFAULT = new ReplantingSettings(AUTO, AUTO, null);

  public ReplantingSettings {
    sigma = requireNonNullElse(sigma, AUTO);
    eta = requireNonNullElse(eta, AUTO);
  }
}
