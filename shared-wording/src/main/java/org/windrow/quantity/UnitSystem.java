package org.windrow.quantity;

import org.jspecify.annotations.Nullable;
import org.windrow.text.Labelled;

/** The units that a person is shown. Under {@code metric}, each quantity stays in its own. */
public enum UnitSystem implements Labelled {
  METRIC,
  US;

  /** The unit that stands for a stored one. Give the crop for grain, and only for that. */
  public Unit unit(Unit stored, @Nullable Crop crop) {
    return this == US ? stored.inUs(crop) : stored;
  }

  /** What takes a stored number to that unit. */
  public double factor(Unit stored, @Nullable Crop crop) {
    return stored.factorTo(unit(stored, crop), crop);
  }
}
