package org.windrow.quantity;

import static org.windrow.quantity.Dimension.AREA;
import static org.windrow.quantity.Dimension.COUNT;
import static org.windrow.quantity.Dimension.LENGTH;
import static org.windrow.quantity.Dimension.MASS;
import static org.windrow.quantity.Dimension.TIME;
import static org.windrow.quantity.Dimension.VOLUME;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The units that others are made of. Sizes are in kg, litres, seeds, metres, hectares and seconds.
 * The first spelling is the label. A ton and an ounce are left out, since each has two meanings.
 */
enum BaseUnit {
  POUND(MASS, 0.45359237, null, "lb pound libra"),
  DRY_OUNCE(MASS, 0.45359237 / 16, null, "dry-oz dryoz ozm"),
  HUNDREDWEIGHT(MASS, 45.359237, null, "cwt hundredweight"),
  SHORT_TON(MASS, 907.18474, null, "short-ton shortton uston"),
  /** That of the United States. A bale of anything else may weigh anything. */
  COTTON_BALE(MASS, 480 * 0.45359237, null, "cotton-bale"),
  /** Its weight is the crop's. */
  BUSHEL(MASS, Double.NaN, null, "bu bushel"),
  GRAM(MASS, 0.001, DRY_OUNCE, "g gram"),
  KILOGRAM(MASS, 1, POUND, "kg kilo kilogram"),
  /** Brazil's. */
  ARROBA(MASS, 15, POUND, "arroba @"),
  BAG(MASS, 60, POUND, "sc saca"),
  QUINTAL(MASS, 100, POUND, "q qq qx dt dz hkg qtl quintal quintale quintaux"),
  TONNE(MASS, 1000, SHORT_TON, "t tonne tonnen tonelada tn metricton"),
  FLUID_OUNCE(VOLUME, 3.785411784 / 128, null, "fl-oz floz fluidounce"),
  PINT(VOLUME, 3.785411784 / 8, null, "pt pint"),
  QUART(VOLUME, 3.785411784 / 4, null, "qt quart"),
  GALLON(VOLUME, 3.785411784, null, "gal gallon"),
  MILLILITRE(VOLUME, 0.001, FLUID_OUNCE, "ml cc"),
  LITRE(VOLUME, 1, GALLON, "l litre liter litro"),
  CUBIC_METRE(VOLUME, 1000, GALLON, "m3"),
  SEED(COUNT, 1, null, "seeds seed sd plant semilla semente"),
  THOUSAND_SEEDS(COUNT, 1000, null, "kseeds kseed ksd"),
  INCH(LENGTH, 0.0254, null, "in inch inche pulgada polegada zoll pouce"),
  FOOT(LENGTH, 0.3048, null, "ft foot feet pie pied"),
  YARD(LENGTH, 0.9144, null, "yd yard"),
  MILE(LENGTH, 1609.344, null, "mi mile"),
  MILLIMETRE(LENGTH, 0.001, INCH, "mm"),
  CENTIMETRE(LENGTH, 0.01, INCH, "cm"),
  METRE(LENGTH, 1, FOOT, "m metre meter metro"),
  KILOMETRE(LENGTH, 1000, MILE, "km"),
  SQUARE_FOOT(AREA, 0.09290304e-4, null, "ft2 sqft"),
  ACRE(AREA, 0.40468564224, null, "ac acre a"),
  SQUARE_METRE(AREA, 1e-4, SQUARE_FOOT, "m2"),
  HECTARE(AREA, 1, ACRE, "ha hectare hectarea hektar"),
  MILLISECOND(TIME, 0.001, null, "ms"),
  SECOND(TIME, 1, null, "s sec second seg sek"),
  MINUTE(TIME, 60, null, "min minute"),
  HOUR(TIME, 3600, null, "h hr hour"),
  PERCENT(Dimension.SHARE, 1, null, "% percent pct"),
  MONEY(Dimension.MONEY, 1, null, "money");

  private static final Map<String, BaseUnit> SPELLINGS = new HashMap<>();

  static {
    for (BaseUnit unit : values()) {
      for (String spelling : unit.spellings.split(" ", -1)) {
        SPELLINGS.put(spelling, unit);
      }
    }
  }

  final Dimension dimension;
  final String label;
  private final double size;
  private final @Nullable BaseUnit inUs;
  private final String spellings;

  BaseUnit(Dimension dimension, double size, @Nullable BaseUnit inUs, String spellings) {
    this.dimension = dimension;
    this.size = size;
    this.inUs = inUs;
    this.spellings = spellings;
    label = spellings.split(" ", 2)[0];
  }

  /** Takes a word in lower case, in the singular or the plural. */
  static @Nullable BaseUnit spelled(String word) {
    return SPELLINGS.getOrDefault(
        word, word.endsWith("s") ? SPELLINGS.get(word.substring(0, word.length() - 1)) : null);
  }

  /** NaN for a bushel of no known crop. */
  double size(@Nullable Crop crop) {
    return this == BUSHEL && crop != null ? crop.bushelKg() : size;
  }

  BaseUnit inUs() {
    return inUs == null ? this : inUs;
  }
}
