package org.windrow.model.field;

import java.util.List;
import org.windrow.text.Labelled;

/** A trend, or the one with the least AIC. */
public enum TrendChoice implements Labelled {
  AUTO,
  NONE,
  LINEAR,
  QUADRATIC;

  public List<Trend> candidates() {
    return this == AUTO ? List.of(Trend.values()) : List.of(Trend.valueOf(name()));
  }
}
