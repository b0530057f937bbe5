package org.windrow.model.field;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Labelled;

/**
 * Crops, with their bushel weight in the United States and the moisture at which they are traded.
 */
public enum Crop implements Labelled {
  CORN(56, 15.5, "maize maiz mais milho"),
  SOYBEANS(60, 13, "soybean soy soya soja"),
  WHEAT(60, 13.5, "trigo weizen ble"),
  DURUM(60, 13.5, "durum-wheat"),
  BARLEY(48, 14.5, "cebada cevada gerste orge"),
  OATS(32, 14, "oat avena aveia hafer avoine"),
  RYE(56, 14, "centeno roggen seigle"),
  TRITICALE(48, 14, ""),
  SORGHUM(56, 14, "milo sorgo"),
  RICE(45, 13, "arroz reis riz"),
  CANOLA(50, 10, "rapeseed oilseed-rape colza raps"),
  SUNFLOWER(28, 10, "sunflowers girasol girassol tournesol"),
  FLAX(56, 9, "flaxseed linseed"),
  PEAS(60, 15, "pea"),
  LENTILS(60, 13, "lentil"),
  BEANS(60, 15, "dry-beans"),
  CHICKPEAS(60, 14, "chickpea"),
  MILLET(50, 13, "");

  private static final double KG_PER_POUND = 0.45359237;

  private final double bushelPounds;
  private final double standardMoisturePercent;
  private final String otherNames;

  Crop(double bushelPounds, double standardMoisturePercent, String otherNames) {
    this.bushelPounds = bushelPounds;
    this.standardMoisturePercent = standardMoisturePercent;
    this.otherNames = otherNames;
  }

  /**
   * The crop of that name. Any other crop is allowed, but has no bushel and no standard moisture.
   */
  public static Optional<Crop> named(@Nullable String name) {
    if (name == null || name.isBlank()) {
      return Optional.empty();
    }
    String plain =
        java.text.Normalizer.normalize(name.strip(), java.text.Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replace(' ', '-');
    return Arrays.stream(values()).filter(crop -> crop.names().contains(plain)).findFirst();
  }

  /** The crop that a text such as a file's name mentions, if it mentions exactly one. */
  public static Optional<Crop> mentionedIn(String text) {
    Set<Crop> crops =
        Pattern.compile("\\p{L}+")
            .matcher(text)
            .results()
            .flatMap(word -> named(word.group()).stream())
            .collect(Collectors.toCollection(() -> EnumSet.noneOf(Crop.class)));
    if (crops.contains(DURUM)) {
      crops.remove(WHEAT);
    }
    // "Beans" is how many farmers say soybeans.
    crops.remove(BEANS);
    return crops.size() == 1 ? crops.stream().findFirst() : Optional.empty();
  }

  /** Its label, and what else people call it. */
  public List<String> names() {
    return List.of((label() + " " + otherNames).strip().split(" ", -1));
  }

  public static String choices() {
    return Arrays.stream(values()).map(Crop::label).collect(Collectors.joining(", "));
  }

  public double bushelKg() {
    return bushelPounds * KG_PER_POUND;
  }

  public double standardMoisturePercent() {
    return standardMoisturePercent;
  }
}
