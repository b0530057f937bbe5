package org.windrow.model.field;

import org.windrow.text.Labelled;

/** What a layer measures. */
public enum LayerKind implements Labelled {
  YIELD,
  SOIL,
  INDEX,
  APPLIED;

  /** The unit of such a layer's values; empty where it depends on the layer. */
  public String unit() {
    return this == YIELD ? "t/ha" : this == APPLIED ? "kg/ha" : "";
  }
}
