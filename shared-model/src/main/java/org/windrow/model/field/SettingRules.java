package org.windrow.model.field;

import static org.windrow.model.input.InputException.quote;

import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.quantity.Quantity;
import org.windrow.text.Decimals;

/** The kinds of rule that a setting can break, each with its message. */
public final class SettingRules {
  private SettingRules() {}

  static void layerList(FieldDescription field, String key, List<String> ids) {
    require(
        !ids.isEmpty() && new HashSet<>(ids).size() == ids.size(),
        key + " must name at least one layer, and each only once");
    List<String> known = field.layers().stream().map(LayerDescription::id).toList();
    for (String id : ids) {
      String name = String.valueOf(id);
      if (id == null || !known.contains(id)) {
        throw new InputException(
            key + ": there is no layer " + quote(name) + "; " + Spelling.suggest(name, known));
      }
    }
  }

  public static void numberOrWord(
      String key, @Nullable String value, double min, double max, List<String> words) {
    if (value != null && !words.contains(value)) {
      between(
          key,
          Decimals.parse(value)
              .orElseThrow(
                  () ->
                      new InputException(
                          key + " must be a number or " + quote(words) + ", not " + quote(value))),
          min,
          max);
    }
  }

  public static void between(String key, @Nullable Number value, double min, double max) {
    if (value != null && !(value.doubleValue() >= min && value.doubleValue() <= max)) {
      throw new InputException(
          key
              + " is "
              + Decimals.brief(value.doubleValue())
              + "; it must be from "
              + Decimals.exact(min)
              + " to "
              + Decimals.exact(max));
    }
  }

  /** The bounds are in the unit of a bare number. A bushel's wait until its crop is known. */
  public static void between(String key, @Nullable Quantity value, double min, double max) {
    between(key, value == null ? null : Double.valueOf(value.value()), min, max);
  }

  public static void require(boolean holds, String message) {
    if (!holds) {
      throw new InputException(message);
    }
  }
}
