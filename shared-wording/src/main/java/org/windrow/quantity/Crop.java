package org.windrow.quantity;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.text.Labelled;

/**
 * Grain crops, with their bushel weight in the United States, the moisture at which they are
 * traded, and the tonnes of grain a hectare that only record fields reach.
 */
public enum Crop implements Labelled {
  CORN(56, 15.5, 25, "maize maiz mais milho"),
  SOYBEANS(60, 13, 12, "soybean soy soya soja"),
  WHEAT(60, 13.5, 18, "trigo weizen ble"),
  DURUM(60, 13.5, 15, "durum-wheat"),
  BARLEY(48, 14.5, 16, "cebada cevada gerste orge"),
  OATS(32, 14, 14, "oat avena aveia hafer avoine"),
  RYE(56, 14, 16, "centeno roggen seigle"),
  TRITICALE(48, 14, 16, ""),
  SORGHUM(56, 14, 17, "milo sorgo"),
  RICE(45, 13, 19, "arroz reis riz"),
  CANOLA(50, 10, 8, "rapeseed oilseed-rape colza raps"),
  SUNFLOWER(28, 10, 8, "sunflowers girasol girassol tournesol"),
  FLAX(56, 9, 5, "flaxseed linseed"),
  PEAS(60, 15, 12, "pea"),
  LENTILS(60, 13, 6, "lentil"),
  BEANS(60, 15, 10, "dry-beans"),
  CHICKPEAS(60, 14, 7, "chickpea"),
  MILLET(50, 13, 10, "");

  private static final double KG_PER_POUND = 0.45359237;
  private static final double LEAST_TONNES = 0.03;

  /** Of sugar cane, the heaviest crop. */
  private static final double MOST_TONNES = 250;

  /** A crop that is cut whole and green weighs up to this many times its grain. */
  private static final double WHOLE_CROP = 3.5;

  private final double bushelPounds;
  private final double standardMoisturePercent;
  private final double recordTonnes;
  private final String otherNames;

  Crop(
      double bushelPounds, double standardMoisturePercent, double recordTonnes, String otherNames) {
    this.recordTonnes = recordTonnes;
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
    String plain = plain(name).replace(' ', '-');
    return Arrays.stream(values()).filter(crop -> crop.names().contains(plain)).findFirst();
  }

  /**
   * The name of the crop that a text such as a file's name mentions, if it mentions exactly one. A
   * grain that is cut whole is another crop, such as corn-silage.
   */
  public static Optional<String> nameIn(String text) {
    String words =
        String.join(
            " ", plain(text.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")).split("\\P{L}+", -1));
    Optional<Crop> grain = mentionedIn(words);
    return NonGrainCrop.nameIn(words, grain.orElse(null)).or(() -> grain.map(Crop::label));
  }

  private static String plain(String text) {
    return Normalizer.normalize(text.strip(), Normalizer.Form.NFD)
        .replaceAll("\\p{M}", "")
        .toLowerCase(Locale.ROOT);
  }

  private static Optional<Crop> mentionedIn(String text) {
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

  /**
   * Whether a field of that crop, or of any if it is not known, can yield so many t/ha, if only as
   * silage.
   */
  public static boolean canYield(@Nullable String name, double tonnes) {
    return tonnes >= LEAST_TONNES
        && tonnes <= named(name).map(crop -> WHOLE_CROP * crop.recordTonnes).orElse(MOST_TONNES);
  }

  /** The t/ha that only record fields of any crop reach. With no crop named, it is a grain's. */
  public static double recordTonnes(@Nullable String name) {
    return name == null
        ? CORN.recordTonnes
        : named(name)
            .map(crop -> crop.recordTonnes)
            .or(() -> NonGrainCrop.named(name).map(NonGrainCrop::recordTonnes))
            .orElse(MOST_TONNES);
  }

  public double recordTonnes() {
    return recordTonnes;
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
