package org.windrow.trial.design;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Tells the control by its name, in English, Spanish, Portuguese, German or French. Where it is in
 * doubt it finds none, since a wrong control puts the cost on the wrong strips.
 */
public final class Controls {
  private static final String UNTREATED =
      "(un ?(treated|sprayed|fertili[sz]ed|behandelt|gedue?ngt)|(non?|not) ?treated|utc|testigos?"
          + "|testemunhas?|temoins?|kontrolle|kontroll(parzelle|variante)|null(parzelle|variante)"
          + "|(sin|no|sem|nao) trat(ar|ad[oa])|non traitee?|nicht behandelt)";

  /** These also name products and practices, as in "weed control". */
  private static final String CONTROL = "(control[es]?|check|ctrl|ck|" + UNTREATED + ")";

  private static final String FILLER =
      "(\\p{L}|[\\d.]+|plots?|strips?|treatment|trt|absolut[eoa]|absolu|negativ[eoa]|parcela"
          + "|franja|faixa|bande|nil|zero|farmers?|growers?)";
  private static final String WITHOUT =
      "(non?|not|without|w o|nil|none|zero|cero|null|sin|sem|nao|ohne|kein\\w{0,2}|nicht|nein|sans"
          + "|pas de|aucune?|nada|nichts|rien|ningun[oa]?|nenhuma?|nothing)";

  private static final Pattern ONLY_CONTROL =
      Pattern.compile("(" + FILLER + " )*" + CONTROL + "( (" + FILLER + "|" + CONTROL + "))*");
  private static final Pattern HAS_CONTROL =
      Pattern.compile("(.* )?" + UNTREATED + "( .*)?|" + CONTROL + " " + WITHOUT + " .*");
  private static final Pattern NOTHING = Pattern.compile(WITHOUT + "( \\D.*)?|[^1-9]*0[^1-9]*");
  private static final Pattern USUAL =
      Pattern.compile(
          "((farm|farmers?|growers?)( s)? )?(standard|std|estandar|padrao|usual|habitual"
              + "|betriebsue?blich|praxisue?blich|reference|referencia|referenz|baseline)"
              + "( (practice|rate|program|programme|treatment))?"
              + "|(farm|farmers?|growers?|current)( s)? (practice|rate)"
              + "|(practica|pratica|pratique|manejo|padrao) (de la |del? |d[oau] |de l )?"
              + "(productor|produtor|agricultor|agriculteur|fazenda|habitual|habituelle)");

  /** Things of their own, whose names only begin as an absence does. */
  private static final Pattern PRACTICE =
      Pattern.compile(
          "\\w+ ?(till\\w*|labranza|laboreo|labour|preparo|pflug|ionic\\w*|gmo?|bt|selectiv\\w*)"
              + "( .*)?");

  private static final int LONGEST_NAME = 80;

  /** How plainly a name marks the control, from the least. */
  private enum Mark {
    NONE,
    USUAL,
    NOTHING,
    HAS_CONTROL,
    ONLY_CONTROL
  }

  private Controls() {}

  /** The one level that its name marks more plainly than any other's. */
  public static Optional<String> named(List<String> levels) {
    List<String> names = levels.stream().map(Controls::words).toList();
    // In "Fungicide yes" and "Fungicide no", the last word tells.
    int shared = StringUtils.getCommonPrefix(names.toArray(String[]::new)).lastIndexOf(' ') + 1;
    List<Mark> marks =
        IntStream.range(0, levels.size())
            .mapToObj(k -> mark(levels.get(k), names.get(k).substring(shared), names))
            .toList();
    return marks.stream()
        .max(Mark::compareTo)
        .filter(best -> best != Mark.NONE && marks.indexOf(best) == marks.lastIndexOf(best))
        .map(best -> levels.get(marks.indexOf(best)));
  }

  /** The same, unless it is only the usual practice, which need not be to apply nothing. */
  static Optional<String> untreated(List<String> levels) {
    return named(levels).filter(level -> !USUAL.matcher(words(level)).matches());
  }

  private static Mark mark(String level, String name, List<String> all) {
    if (ONLY_CONTROL.matcher(words(level)).matches()) {
      return Mark.ONLY_CONTROL;
    }
    if (level.contains("+") || PRACTICE.matcher(name).matches()) {
      return Mark.NONE;
    }
    if (HAS_CONTROL.matcher(name).matches()
        || Stream.of(level.split("[(),:;\\[\\]]| - ", -1))
            .anyMatch(part -> ONLY_CONTROL.matcher(words(part)).matches())) {
      return Mark.HAS_CONTROL;
    }
    String negated = name.replaceFirst("^(non?|un|sin|sem) ?(?=\\p{L}{4})", "");
    if (NOTHING.matcher(name).matches() || (!negated.equals(name) && all.contains(negated))) {
      return Mark.NOTHING;
    }
    return USUAL.matcher(name).matches() ? Mark.USUAL : Mark.NONE;
  }

  /** In lower case, with no accents, and with one space between words and numbers. */
  private static String words(String level) {
    return StringUtils.stripAccents(StringUtils.left(level, LONGEST_NAME))
        .replaceAll("(?<=\\d),(?=\\d)", ".")
        .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})", " ")
        .replaceAll("([^\\p{L}\\d.]|\\.(?!\\d)|(?<!\\d)\\.)+", " ")
        .strip()
        .toLowerCase(Locale.ROOT);
  }
}
