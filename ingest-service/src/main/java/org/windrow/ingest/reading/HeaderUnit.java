package org.windrow.ingest.reading;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.windrow.ingest.format.Header;
import org.windrow.model.data.ColumnRole;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;

/** What a column's name says of its unit, in brackets or in its words, as in n_lb_ac. */
final class HeaderUnit {
  private static final int MOST_WORDS = 4;

  /** A code that ends the name stands apart as clearly. */
  private static final Pattern BRACKETS =
      Pattern.compile("\\(([^()]{1,40})\\)|\\[([^\\[\\]]{1,40})]|[ _](" + Unit.CODE + ")$");

  /** What brackets may say of a value besides its unit. */
  private static final Pattern REMARK =
      Pattern.compile(
          "(?iu)((@|\\bat|\\bbei|\\b[aà]l?) ?)?\\d[\\d.,]* ?%("
              + " ?(moisture|mc|h2o|h|dm|ms|tm|ts)\\b)?|\\b(19|20)\\d\\d([-/]\\d{2,4})?\\b|[,;]"
              + " |\\b(dry(?!["
              + " -]?oz)|wet|sec[oa]?|h[uú]med[oa]|[uú]mid[oa]|trocken|feucht|humide|fresh|dm|tm|fm|(?<=\\w"
              + " )ms|w\\.?b|lint|grain|raw|clean(ed)?|mean|avg|net|gross"
              + "|adj(usted)?|corrected|calibrated|gps)\\b\\.?");

  private static final Pattern WORD_BREAK =
      Pattern.compile(
          "[^\\p{L}\\p{N}]+|(?<=\\p{Ll}{2})(?=\\p{Lu})"
              + "|(?i)(?<=\\p{L}{3})(?=(buac|lbs?ac|kgha|dtha)$)");
  private static final Pattern AREA = Pattern.compile(".*(ha|ac|acres?|hectares?|m2)");
  private static final Pattern MULTIPLE = Pattern.compile("x?10{2,}|000|thousands?|mil");
  private static final Set<String> PER = Vocabulary.words("per por par pro je");

  /** Words that mark a unit of yield, though it may be one that is not known. */
  private static final Set<String> OF_A_YIELD =
      Vocabulary.words(
          "ha ac acre acres hectare m2 ft2 alq alqueire rai mu feddan dunam decare ton tons oz bale"
              + " bales bag bags sack sacks box boxes bin bins sacos cajas caixas fardos bbl"
              + " barrels");

  private HeaderUnit() {}

  /** The unit that it states, if that is one of those wanted. */
  static Optional<String> known(String name, Predicate<String> wanted) {
    List<String> brackets = brackets(name);
    // A header may count in hundreds or thousands. Any other number is no part of the unit.
    Predicate<String> suits =
        unit -> wanted.test(unit) && Math.log10(Units.multiple(unit)) % 1 == 0;
    for (String text : brackets) {
      Optional<String> unit =
          Optional.of(text)
              .filter(whole -> suits.test(whole) || whole.matches("(?i)kn(ots?)?"))
              .filter(wanted)
              .or(() -> spelled(words(text), suits));
      if (unit.isPresent()) {
        return unit;
      }
    }
    return brackets.stream().anyMatch(text -> text.contains("/"))
        ? Optional.empty()
        : among(words(BRACKETS.matcher(name).replaceAll(" ")), suits);
  }

  /** Whatever stands where a unit would, known or not. */
  static Optional<String> written(String name, ColumnRole role) {
    List<String> words = words(BRACKETS.matcher(name).replaceAll(" "));
    boolean ofYield = role == ColumnRole.VALUE || role == ColumnRole.WET_VALUE;
    List<String> rest = words.stream().skip(1).filter(word -> !PER.contains(word)).toList();
    // A yield_ha says no more than a yield does.
    boolean bare =
        rest.equals(List.of("ha")) && Vocabulary.YIELDS.contains(Header.plain(words.get(0)));
    boolean marked =
        name.matches(".*\\p{L} ?/ ?\\p{L}.*")
            || (ofYield
                && rest.stream().anyMatch(word -> OF_A_YIELD.contains(word) || isMass(word)));
    return brackets(name).stream()
        .filter(text -> text.matches(".*[\\p{L}@#].*") && Crop.nameIn(text).isEmpty())
        // SMS tells a flow's mass from its volume by a letter.
        .filter(text -> !(role == ColumnRole.MASS_FLOW && text.equalsIgnoreCase("m")))
        .findFirst()
        .or(() -> Optional.of(String.join(" ", rest)).filter(text -> marked && !bare));
  }

  /** Whether it is a weight on no area, as one reading's or one plot's is. */
  static boolean isWeight(String name) {
    return written(name, ColumnRole.VALUE).filter(HeaderUnit::isMass).isPresent();
  }

  /** Whether it is a percentage, as in %K. */
  static boolean isShare(String name) {
    return REMARK.matcher(name).replaceAll(" ").matches("(?i).*(%|pct|percent).*");
  }

  static boolean isMass(String word) {
    return Units.read(word).convertsTo(Unit.TONNE);
  }

  /** The last come first. */
  private static List<String> brackets(String name) {
    List<String> found = new ArrayList<>();
    BRACKETS
        .matcher(name)
        .results()
        .map(match -> match.group(match.group(1) != null ? 1 : match.group(2) != null ? 2 : 3))
        .forEach(text -> found.add(0, REMARK.matcher(text).replaceAll(" ").strip()));
    return found;
  }

  private static List<String> words(String text) {
    return WORD_BREAK
        .splitAsStream(text.replace("%", " pct ").replaceAll("@(?! ?\\d)", " arroba "))
        .map(Header::plain)
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private static Optional<String> spelled(List<String> words, Predicate<String> wanted) {
    String letters = String.join("", words).replaceFirst("(?<=ha|ac)1$", "");
    return Units.spelledAs(letters, wanted);
  }

  /** A unit ends the name, unless it is on an area, which is too long to be there by chance. */
  private static Optional<String> among(List<String> words, Predicate<String> wanted) {
    // A multiple, as in seeds_1000_ac, or a divisor, as in g_100_m2, is part of the unit.
    int[] multiples = Stats.where(words.size(), i -> MULTIPLE.matcher(words.get(i)).matches());
    for (int end = words.size(); end > 0; end--) {
      for (int start = Math.max(0, end - MOST_WORDS); start < end; start++) {
        if (end == words.size() || AREA.matcher(words.get(end - 1)).matches()) {
          Optional<String> unit = spelled(words.subList(start, end), wanted);
          if (unit.isPresent()) {
            return multiples.length == 0 ? unit : unit.filter(text -> text.startsWith("kseeds"));
          }
        }
      }
    }
    return Optional.empty();
  }
}
