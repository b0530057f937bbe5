package org.windrow.quantity;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.text.Labelled;

/**
 * Crops that are not threshed. They have no bushel and no standard moisture, so their yields stay
 * as harvested. Each has the tonnes a hectare that only record fields reach, and a pattern of its
 * names in lower case and without accents.
 */
public enum NonGrainCrop implements Labelled {
  SWEET_CORN(45, "sweet ?corn|maiz dulce|milho doce|zuckermais|mais doux"),
  GREEN_PEAS(20, "(green|vining) peas?"),
  GRASS(90, "(rye|sudan) ?grass|grass|ray ?gras|raigras|gras|herbe|pasto|pastura|capim"),
  ALFALFA(90, "alfalfa|alfafa|lucerne|luzerne"),
  SILAGE(
      100,
      "\\w*silage[ms]?|\\w*silaje|ensilado|silomais|(hay|ear|snap)lage|whole ?crop|green ?chop"
          + "|ganzpflanze\\w*|forage|fourrage\\w*|forraje\\w*|forrage\\w+|picado"),
  HAY(30, "hay|heno|feno|heu|foin"),
  STRAW(15, "straw|stover|paja|palha|\\w*stroh|paille"),
  COTTON(12, "cotton|lint|pluma|algodon|algodao|baumwolle|coton"),
  PEANUTS(12, "peanuts?|groundnuts?|mani|amendoim|arachides?"),
  POTATOES(120, "potato(es)?|papas?|patatas?|batatas?|kartoffeln?|pommes? de terre"),
  SUGAR_BEET(150, "(sugar ?)?beets?|remolacha|beterraba|(zucker)?rue?ben?|betteraves?"),
  SUGAR_CANE(250, "(sugar ?)?cane|cana|zuckerrohr|canne"),
  CARROTS(150, "carrots?|zanahorias?|cenouras?|karotten?|carottes?"),
  ONIONS(150, "onions?|cebollas?|cebolas?|zwiebeln?|oignons?"),
  TOMATOES(200, "tomato(es)?|tomate[ns]?"),
  GRAPES(60, "grapes?|uvas?|trauben?|raisins?");

  private final double recordTonnes;
  private final String names;
  private final Pattern mention;

  NonGrainCrop(double recordTonnes, String names) {
    this.recordTonnes = recordTonnes;
    this.names = names;
    mention = Pattern.compile("\\b(" + names + ")\\b");
  }

  /** The one that a crop's name stands for, as corn-silage does for silage. */
  public static Optional<NonGrainCrop> named(String name) {
    return Crop.nameIn(name)
        .flatMap(
            own -> Arrays.stream(values()).filter(crop -> own.endsWith(crop.label())).findFirst());
  }

  /** No grain is threshed at 48%, and a sensor that reads over 90% has failed. */
  public static boolean isSilageMoisture(double percent) {
    return percent >= 48 && percent <= 90;
  }

  /** This part of a grain crop, such as corn-silage or wheat-straw. */
  public String of(Crop grain) {
    return grain.label() + "-" + label();
  }

  /** Takes plain words with a space between them, and the grain that they mention. */
  static Optional<String> nameIn(String words, @Nullable Crop grain) {
    if (grain == null) {
      return Arrays.stream(values())
          .filter(crop -> crop.mention.matcher(words).find())
          .findFirst()
          .map(NonGrainCrop::label);
    }
    // Beside a grain, most of these words are a field's name, as in "Hay Creek corn".
    String itsNames = "(" + String.join("|", grain.names()) + ")";
    return Stream.of(
            Optional.of(SILAGE.of(grain)).filter(name -> SILAGE.mention.matcher(words).find()),
            Stream.of(HAY, STRAW)
                .filter(part -> part.isPartOf(words, itsNames))
                .findFirst()
                .map(part -> part.of(grain)),
            Stream.of(SWEET_CORN, GREEN_PEAS, GRASS)
                .filter(crop -> crop.mention.matcher(words).find())
                .filter(crop -> crop != GRASS || words.matches(".*(rye|sudan) ?grass.*"))
                .findFirst()
                .map(NonGrainCrop::label))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** As in "wheat straw" or "paja de trigo". */
  private boolean isPartOf(String words, String grain) {
    return mention.matcher(words).find()
        && words.matches(".*\\b(%1$s (%2$s)|(%2$s) de? %1$s)\\b.*".formatted(grain, names));
  }

  double recordTonnes() {
    return recordTonnes;
  }
}
