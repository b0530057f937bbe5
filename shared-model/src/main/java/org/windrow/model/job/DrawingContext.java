package org.windrow.model.job;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PlanLayers;
import org.windrow.text.Decimals;

/**
 * What a plan's plots are drawn from, beside their settings. It stays in their status, and a change
 * to it draws nothing again.
 *
 * @param number counts the plan's drawings, from 1
 * @param hasTrial whether a trial names the plan already
 * @param hasHarvest whether that trial's harvest is there too, so that no machine can follow them
 */
public record DrawingContext(int number, PlanLayers layers, boolean hasTrial, boolean hasHarvest) {
  private static final String NUMBER = "drawing";
  private static final String HISTORY = "history";
  private static final String SOIL = "soil";
  private static final String HAS_TRIAL = "hasTrial";
  private static final String HAS_HARVEST = "hasHarvest";

  static DrawingContext of(FieldDescription field, PlanDescription plan, int number) {
    List<String> harvests = PlanLayers.harvests(field, plan);
    return new DrawingContext(
        number,
        PlanLayers.of(field, plan),
        !harvests.isEmpty(),
        harvests.stream().anyMatch(id -> field.layer(id).map(LayerDescription::file).isPresent()));
  }

  /** Reads {@link #texts}. Formats 1 and 2 kept one drawing, and gave it no number. */
  public static DrawingContext of(Map<String, String> texts) {
    return new DrawingContext(
        (int) Decimals.parse(texts.getOrDefault(NUMBER, "1")).orElse(1),
        new PlanLayers(listed(texts, HISTORY), listed(texts, SOIL)),
        texts.containsKey(HAS_TRIAL),
        texts.containsKey(HAS_HARVEST));
  }

  private static List<String> listed(Map<String, String> texts, String key) {
    String ids = texts.getOrDefault(key, "");
    return ids.isEmpty() ? List.of() : List.of(ids.split(" ", -1));
  }

  public DrawingContext beforeItsTrial() {
    return new DrawingContext(number, layers, false, false);
  }

  public Map<String, String> texts() {
    Map<String, String> texts = new TreeMap<>();
    texts.put(NUMBER, String.valueOf(number));
    texts.put(HISTORY, String.join(" ", layers.history()));
    texts.put(SOIL, String.join(" ", layers.soil()));
    if (hasTrial) {
      texts.put(HAS_TRIAL, "true");
    }
    if (hasHarvest) {
      texts.put(HAS_HARVEST, "true");
    }
    return texts;
  }
}
