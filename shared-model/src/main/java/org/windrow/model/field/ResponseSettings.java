package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.windrow.text.Labelled;

/** The curves that are weighed for the best rate, and the errors of the verdict's model. */
public record ResponseSettings(List<Model> models, Errors errors) {
  public static final ResponseSettings DEFAULT =
      new ResponseSettings(List.of(Model.values()), Errors.AUTO);

  /** A family of curves of yield on rate. */
  public enum Model implements Labelled {
    QUADRATIC,
    QUADRATIC_PLATEAU,
    LINEAR_PLATEAU,
    MITSCHERLICH
  }

  /** Under {@code independent} the fit is plain least squares, with no footprint. */
  public enum Errors implements Labelled {
    AUTO,
    INDEPENDENT
  }

  public ResponseSettings {
    models = requireNonNullElse(models, List.of(Model.values()));
    errors = requireNonNullElse(errors, Errors.AUTO);
  }
}
