package org.windrow.model.field;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.text.Labelled;

/** A variogram or covariance. Parameters that are given are fixed, and the rest are estimated. */
public record VariogramSettings(
    @Nullable CovarianceModel model,
    @Nullable Double nugget,
    @Nullable Double partialSill,
    @Measured("m") @Nullable Quantity range,
    @Nullable Double smoothness,
    @Nullable Fit fit,
    @Measured("m") @Nullable Quantity cutoff,
    @Nullable Integer lags) {
  public static final VariogramSettings DEFAULT =
      new VariogramSettings(null, null, null, null, null, null, null, null);
  public static final double MIN_SMOOTHNESS = 0.1;
  public static final double MAX_SMOOTHNESS = 10;

  /** How the free parameters are estimated. */
  public enum Fit implements Labelled {
    WLS,
    REML
  }

  /** The model that was named, or that a smoothness implies. */
  public Optional<CovarianceModel> chosenModel() {
    return model == null && smoothness != null
        ? Optional.of(CovarianceModel.MATERN)
        : Optional.ofNullable(model);
  }

  /** The models to fit: the one that was named, or else the usual three. */
  public List<CovarianceModel> models() {
    return chosenModel()
        .map(List::of)
        .orElse(
            fixesAll()
                ? List.of(CovarianceModel.EXPONENTIAL)
                : List.of(
                    CovarianceModel.EXPONENTIAL,
                    CovarianceModel.SPHERICAL,
                    CovarianceModel.GAUSSIAN));
  }

  /** Whether the model or any of its parameters is given. */
  public boolean setsModel() {
    return chosenModel().isPresent() || nugget != null || partialSill != null || range != null;
  }

  public boolean fixesAll() {
    return nugget != null && partialSill != null && range != null;
  }

  public VariogramSettings with(CovarianceModel otherModel, @Nullable Double otherNugget) {
    return new VariogramSettings(
        otherModel, otherNugget, partialSill, range, smoothness, fit, cutoff, lags);
  }
}
