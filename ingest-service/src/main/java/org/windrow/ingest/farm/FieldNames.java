package org.windrow.ingest.farm;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.windrow.ingest.format.Header;
import org.windrow.quantity.Crop;

/**
 * Names new fields. Drivers spell a name anew each year and give two fields the same, so the name
 * is the one that most of a field's files agree on, and that no other field has.
 */
final class FieldNames {
  /** What a file's name says of anything but the place. */
  private static final Pattern NOT_A_PLACE =
      Pattern.compile(
          "(?i)(19|20)\\d\\d.*|\\d{5,}|yields?|harvest(ed)?|applied|as|planted|planting|seed(ing)?"
              + "|nitrogen|export|data|taskdata|adapt|soil|samples?|ndvi|boundar(y|ies)|copy|file"
              + "|logs?|map|(day|part|machine|combine)\\d*|rinde|cosecha|colheita|ertrag");

  /** Ag Leader numbers its fields, as in F28:NORTH. */
  private static final Pattern NUMBERED = Pattern.compile("^F\\d+:");

  private FieldNames() {}

  /** {@code stored} are the ids that a server has, some of which may be of no known place. */
  static void give(String farm, List<FarmField> fields, List<String> stored) {
    Map<FarmField, List<String>> called = new HashMap<>();
    fields.forEach(field -> called.put(field, called(field)));
    Map<String, Long> bearers =
        called.values().stream()
            .flatMap(names -> names.stream().map(FieldNames::key).distinct())
            .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    Set<String> taken = new HashSet<>(stored);
    fields.stream().map(field -> field.id).filter(Objects::nonNull).forEach(taken::add);
    for (FarmField field : fields.stream().filter(each -> each.id == null).toList()) {
      List<String> names = requireNonNull(called.get(field));
      List<String> keys = names.stream().map(FieldNames::key).toList();
      Comparator<String> best =
          Comparator.<String, Long>comparing(name -> requireNonNull(bearers.get(key(name))))
              .thenComparing(name -> -Collections.frequency(keys, key(name)));
      String name =
          field.name.isEmpty()
              ? names.stream().min(best).orElse("Field " + (taken.size() + 1))
              : field.name;
      String id = farm + "." + Slugs.of(name, "field");
      field.id = Slugs.unused(id, taken);
      field.name = name + field.id.substring(id.length()).replace('-', ' ');
    }
  }

  private static List<String> called(FarmField field) {
    Stream<String> inFiles =
        field.shares.stream()
            .flatMap(share -> share.piece().patches().stream())
            .filter(patch -> field.outline().intersects(patch.outline().getInteriorPoint()))
            .map(patch -> NUMBERED.matcher(patch.name()).replaceFirst(""));
    Stream<String> ofFiles =
        field.shares.stream().map(share -> share.piece().file()).distinct().map(GivenFile::stem);
    return Stream.concat(inFiles, ofFiles)
        .map(FieldNames::place)
        .filter(name -> name.matches(".*\\p{L}{3}.*"))
        .toList();
  }

  private static String place(String text) {
    return Arrays.stream(text.split("[^\\p{L}\\p{N}']+", -1))
        .filter(word -> !word.isEmpty() && !NOT_A_PLACE.matcher(word).matches())
        .filter(word -> Crop.named(word).isEmpty())
        .map(word -> StringUtils.capitalize(word.toLowerCase(Locale.ROOT)))
        .collect(Collectors.joining(" "));
  }

  private static String key(String name) {
    return Header.plain(name);
  }
}
