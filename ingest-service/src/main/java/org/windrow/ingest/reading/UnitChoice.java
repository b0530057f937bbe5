package org.windrow.ingest.reading;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.quantity.Crop;
import org.windrow.quantity.NonGrainCrop;
import org.windrow.text.Decimals;

/**
 * The unit of each column. The user's stands. One from the rows, the header, the vendor or custom
 * must give values that are possible. Failing that the user is asked, unless a column that is no
 * yield fits just one unit.
 */
final class UnitChoice {
  private static final List<ColumnRole> ORDER =
      List.of(
          ColumnRole.INTERVAL,
          ColumnRole.DISTANCE,
          ColumnRole.SPEED,
          ColumnRole.SWATH_WIDTH,
          ColumnRole.MOISTURE,
          ColumnRole.VALUE,
          ColumnRole.WET_VALUE,
          ColumnRole.MASS_FLOW);

  /** The units that machines log in. Those of other quantities are all their choices. */
  private static final Map<ColumnRole, List<String>> LOGGED_IN =
      Map.of(
          ColumnRole.DISTANCE,
          List.of("m", "cm", "mm", "ft", "in"),
          ColumnRole.SWATH_WIDTH,
          List.of("m", "cm", "mm", "ft", "in"),
          ColumnRole.SPEED,
          List.of("m/s", "km/h", "mph", "mm/s"),
          ColumnRole.INTERVAL,
          List.of("s", "ms"));

  private static final double NARROWEST_HEADER_METRES = 0.7;
  private static final String COTTON_BALES = "cotton-bale/ac";

  /** A vendor's custom is a poor reason to believe in a failed crop. */
  private static final double LEAST_USUAL_TONNES = 0.2;

  /** No grain fills more cubic metres on a hectare, so a larger volume is in bushels an acre. */
  private static final double MOST_CUBIC_METRES = 30;

  private final Source source;
  private final ColumnChoice choice;
  private final Task.ReadLayer task;
  private final @Nullable String crop;
  private final UnitEvidence evidence;
  private final Map<ColumnRole, String> ofRows;
  private final Map<ColumnRole, String> units = new EnumMap<>(ColumnRole.class);
  private final List<InputException> questions = new ArrayList<>();

  UnitChoice(
      Source source,
      ColumnChoice choice,
      Task.ReadLayer task,
      @Nullable String crop,
      UnitEvidence evidence,
      Map<ColumnRole, String> ofRows) {
    this.ofRows = ofRows;
    this.source = source;
    this.choice = choice;
    this.task = task;
    this.crop = crop;
    this.evidence = evidence;
    for (ColumnRole role : ORDER.stream().filter(evidence::has).toList()) {
      if (role == ColumnRole.VALUE && task.kind() != LayerKind.YIELD) {
        units.put(role, task.kind() == LayerKind.APPLIED ? appliedUnit() : soilUnit());
      } else {
        choose(role);
      }
    }
  }

  /**
   * The units that were settled. A column that is not needed is left out if its unit is unclear.
   */
  Map<ColumnRole, String> units() {
    return units;
  }

  List<InputException> questions() {
    return questions;
  }

  /** The user's unit. That of the value also serves for a wet yield. */
  static @Nullable String given(Task.ReadLayer task, ColumnRole role) {
    return task.units()
        .get(isYield(role) && !task.units().containsKey(role) ? ColumnRole.VALUE : role);
  }

  private Optional<String> given(ColumnRole role) {
    return Optional.ofNullable(given(task, role));
  }

  private Optional<String> ofRows(ColumnRole role) {
    return Optional.ofNullable(ofRows.get(role));
  }

  private String custom(ColumnRole role) {
    return Vocabulary.impliedUnit(source.header(), choice.column(role), role, task.kind());
  }

  private String soilUnit() {
    String name = choice.name(ColumnRole.VALUE);
    return given(ColumnRole.VALUE)
        .or(() -> ofRows(ColumnRole.VALUE))
        .or(() -> brackets().filter(text -> Decimals.parse(text).isEmpty()))
        .or(() -> Optional.of("%").filter(name::contains))
        .or(() -> Optional.of("ppm").filter(ppm -> name.matches("(?i).*[ _]ppm")))
        .orElse("");
  }

  private Optional<String> brackets() {
    return source.header().brackets(choice.column(ColumnRole.VALUE));
  }

  /** Empty if nothing states it, since a rate's values cannot tell pounds from litres. */
  private String appliedUnit() {
    return given(ColumnRole.VALUE)
        .or(() -> ofRows(ColumnRole.VALUE))
        .or(() -> HeaderUnit.known(choice.name(ColumnRole.VALUE), UnitChoice::isRate))
        // Brackets may hold something else, as in "Rate (N)".
        .or(() -> brackets().filter(unit -> unit.matches(".*(/| per |-1).*")))
        .map(Units::label)
        .orElseGet(() -> custom(ColumnRole.VALUE));
  }

  private static boolean isRate(String unit) {
    return Units.read(unit).isRate();
  }

  private static boolean isYield(ColumnRole role) {
    return role == ColumnRole.VALUE || role == ColumnRole.WET_VALUE;
  }

  /** What the file has in the place of a unit, whether or not it is one that we know. */
  private Optional<String> written(ColumnRole role) {
    String name = choice.name(role);
    return ofRows(role)
        .or(() -> HeaderUnit.known(name, unit -> Units.isKnown(role, unit)))
        .or(() -> Optional.of(custom(role)).filter(unit -> isGlued(name, unit)))
        .or(() -> HeaderUnit.written(name, role))
        .map(unit -> clarified(role, unit));
  }

  /** SMS's ton is a short one, as it also has a tonne, and a bale of cotton has a fixed weight. */
  private String clarified(ColumnRole role, String unit) {
    if (unit.equals("ton/ac") && custom(role).startsWith("lb/")) {
      return "short-ton/ac";
    }
    return Header.plain(unit).matches("bales?(per)?a(c|cre)?")
            && crop != null
            && NonGrainCrop.named(crop).equals(Optional.of(NonGrainCrop.COTTON))
        ? COTTON_BALES
        : unit;
  }

  private static boolean isGlued(String name, String unit) {
    return !unit.isEmpty()
        && !unit.contains("|")
        && Header.plain(name).endsWith(Header.plain(unit));
  }

  private void choose(ColumnRole role) {
    Optional<String> given = given(role);
    if (given.isPresent()) {
      units.put(role, given.get());
      warnOfGiven(role, given.get());
      return;
    }
    Optional<String> written = written(role);
    if (written.isEmpty()) {
      chooseUnstated(role);
    } else if (Units.isKnown(role, written.get())) {
      chooseStated(role, written.get());
    } else {
      chooseUnknown(role, written.get());
    }
  }

  private void chooseStated(ColumnRole role, String stated) {
    Optional<String> possible = Optional.of(stated).filter(unit -> isPossible(role, unit));
    if (possible.isEmpty() || role != ColumnRole.DISTANCE) {
      take(role, possible.or(() -> inferred(role, possible)), Optional.of(stated));
      return;
    }
    Optional<String> shown = otherByPositions(stated);
    if (shown.isEmpty() || factor(role, shown.get()) < factor(role, stated)) {
      take(role, shown.or(() -> possible), possible);
    } else if (choice.valueSource().equals(Optional.of(ColumnRole.MASS_FLOW))) {
      questions.add(
          new InputException(againstPositions(stated, shown.get()))
              .asking(List.of(stated, shown.get()), "units", role.key()));
    } else {
      units.put(role, stated);
      source.warnings().add(againstPositions(stated, shown.get()));
    }
  }

  /** The positions can still measure a step, and a moisture can only be a share. */
  private void chooseUnknown(ColumnRole role, String written) {
    Optional<String> unit =
        switch (role) {
          case DISTANCE, SPEED -> byPositions(role, Optional.empty());
          case MOISTURE -> byValues(role).filter(share -> !Header.plain(written).endsWith("db"));
          default -> Optional.empty();
        };
    if (unit.isPresent()) {
      take(role, unit, Optional.empty());
      return;
    }
    List<String> choices =
        Stream.concat(
                Stream.of(COTTON_BALES).filter(bales -> Header.plain(written).startsWith("bale")),
                Units.choices(role).stream())
            .toList();
    ask(
        role,
        Fact.of(
            isYield(role) && HeaderUnit.isMass(written)
                ? "reading.only-a-weight"
                : "reading.unit-not-known",
            "column",
            choice.name(role),
            "unit",
            written,
            "key",
            role.key(),
            "choices",
            choices),
        choices,
        source.warnings());
  }

  private void chooseUnstated(ColumnRole role) {
    boolean assumed = isAssumable(role);
    Optional<String> expected = assumed ? Optional.of(role.unit()) : implied(role);
    Optional<String> unit = inferred(role, expected.filter(each -> isPossible(role, each)));
    if (!assumed && expected.isPresent() && unit.equals(expected)) {
      noteInferred(role, expected.get(), false);
    }
    take(role, unit, expected);
  }

  /**
   * A column that the user names is in the metric unit, unless its vendor has another, the file's
   * lengths are in US units, or its crop would then break the record.
   */
  private boolean isAssumable(ColumnRole role) {
    if (!task.columns().containsKey(role) || !custom(role).isEmpty()) {
      return false;
    }
    boolean beyondRecord =
        isYield(role)
            && isPossible(role, role.unit())
            && evidence.typical(role) > Crop.recordTonnes(crop);
    return !beyondRecord && !(isValue(role) && isMetric().equals(Optional.of(false)));
  }

  private boolean isValue(ColumnRole role) {
    return choice.valueSource().equals(Optional.of(role));
  }

  /** The values alone never settle a yield or a flow. */
  private Optional<String> inferred(ColumnRole role, Optional<String> possible) {
    return isYield(role) || role == ColumnRole.MASS_FLOW
        ? possible
        : byPositions(role, possible).or(() -> possible).or(() -> byValues(role));
  }

  /** Takes a unit, and says so if it is not the one that was expected. With none, it asks. */
  private void take(ColumnRole role, Optional<String> unit, Optional<String> expected) {
    String column = choice.name(role);
    if (unit.isPresent()) {
      units.put(role, unit.get());
      if (expected.isEmpty()) {
        noteInferred(role, unit.get(), true);
      } else if (!unit.equals(expected)) {
        source
            .warnings()
            .add(
                Fact.of(
                    "reading.unit-overruled",
                    "column",
                    column,
                    "unit",
                    unit.get(),
                    "expected",
                    expected.get(),
                    "key",
                    role.key()));
      }
      return;
    }
    List<String> fitting =
        Units.choices(role).stream()
            .filter(each -> expected.isPresent() && isPossible(role, each))
            .toList();
    List<String> choices = fitting.isEmpty() ? Units.choices(role) : fitting;
    Fact question =
        expected.isEmpty()
            ? Fact.of(
                "reading.unit-unstated", "column", column, "key", role.key(), "choices", choices)
            : Fact.of(
                "reading.unit-implausible",
                "column",
                column,
                "unit",
                expected.get(),
                "typical",
                evidence.typical(role),
                "crop",
                isValue(role) ? crop : null,
                "key",
                role.key(),
                "choices",
                choices);
    ask(role, question, choices, expected.isEmpty() ? source.notes() : source.warnings());
  }

  private void noteInferred(ColumnRole role, String unit, boolean byValues) {
    String column = choice.name(role);
    source
        .notes()
        .add(
            Fact.of("reading.unit-inferred", "column", column, "unit", unit, "byValues", byValues));
  }

  /** A column that is not needed is left out, and the question goes among {@code remarks}. */
  private void ask(ColumnRole role, Fact question, List<String> choices, List<Fact> remarks) {
    if (choice.isNeeded(role, task) && !(role == ColumnRole.SWATH_WIDTH && task.swathGiven())) {
      questions.add(new InputException(question).asking(choices, "units", role.key()));
    } else {
      remarks.add(Fact.of("reading.column-unused", "fault", question));
    }
  }

  /** Cleaning warns of a yield, since it sees those from flows and live readings too. */
  private void warnOfGiven(ColumnRole role, String unit) {
    Optional<String> shown =
        role == ColumnRole.DISTANCE ? otherByPositions(unit) : Optional.empty();
    if (shown.isPresent()) {
      source.warnings().add(againstPositions(unit, shown.get()));
    } else if (!isYield(role) && !isPossible(role, unit)) {
      String column = choice.name(role);
      double typical = evidence.typical(role);
      source
          .warnings()
          .add(
              Fact.of("reading.unit-doubtful", "column", column, "unit", unit, "typical", typical));
    }
  }

  /** The unit that the positions show for a distance, if it is not this one. */
  private Optional<String> otherByPositions(String unit) {
    return evidence.agreesWithPositions(ColumnRole.DISTANCE).test(factor(ColumnRole.DISTANCE, unit))
        ? Optional.empty()
        : byPositions(ColumnRole.DISTANCE, Optional.empty());
  }

  private Fact againstPositions(String unit, String shown) {
    String column = choice.name(ColumnRole.DISTANCE);
    return Fact.of(
        "reading.unit-against-positions", "column", column, "unit", unit, "shown", shown);
  }

  /** The bushel of an unknown crop is taken to be wheat's, until the crop is asked for. */
  private double factor(ColumnRole role, String unit) {
    return Units.factor(
        role, unit, Crop.named(crop).orElse(Crop.WHEAT).label(), "units", role.key());
  }

  private boolean isPossible(ColumnRole role, String unit) {
    double typical = evidence.typical(role) * factor(role, unit);
    return Double.isNaN(typical) || UnitEvidence.isPossible(role, typical, crop);
  }

  /** The vendor's unit. It may have one for US exports and another for metric ones. */
  private Optional<String> implied(ColumnRole role) {
    List<String> options = List.of(custom(role).split("\\|", -1));
    Predicate<String> usable =
        unit ->
            Units.isKnown(role, unit)
                && !(isYield(role)
                    && isPossible(role, unit)
                    && evidence.typical(role) * factor(role, unit) < LEAST_USUAL_TONNES);
    if (options.size() == 1 || isMetric().isPresent()) {
      return Optional.of(options.get(options.size() > 1 && isMetric().orElseThrow() ? 1 : 0))
          .filter(usable);
    }
    // With no length to show the system, pounds may be kilograms anywhere but in North America.
    Predicate<String> customary =
        unit ->
            !unit.equals(options.get(0))
                || evidence.inNorthAmerica()
                || (Units.read(unit).isInBushels() && evidence.typical(role) > MOST_CUBIC_METRES);
    return isYield(role)
        ? only(options, usable.and(unit -> isPossible(role, unit)).and(customary))
        : Optional.empty();
  }

  private Optional<Boolean> isMetric() {
    return Stream.of(ColumnRole.DISTANCE, ColumnRole.SPEED)
        .map(units::get)
        .filter(Objects::nonNull)
        .findFirst()
        .map(unit -> !Set.of("ft", "in", "yd", "mph", "ft/s").contains(Units.read(unit).label()));
  }

  /**
   * A file may be thinned or lack passes, which widens the gaps between its positions. So they
   * overrule a possible unit only with one that makes the values smaller.
   */
  private Optional<String> byPositions(ColumnRole role, Optional<String> possible) {
    DoublePredicate agrees = evidence.agreesWithPositions(role);
    return only(candidates(role), unit -> agrees.test(factor(role, unit)) && isPossible(role, unit))
        .filter(
            unit ->
                possible.isEmpty()
                    ? role != ColumnRole.SWATH_WIDTH
                        || byValues(role)
                            .filter(other -> factor(role, other) < factor(role, unit))
                            .isEmpty()
                    : factor(role, unit) < factor(role, possible.get()));
  }

  private Optional<String> byValues(ColumnRole role) {
    double typical = evidence.typical(role);
    if (role == ColumnRole.MOISTURE && Double.isNaN(typical)) {
      return Optional.of("%");
    }
    Predicate<String> fits = unit -> !Double.isNaN(typical) && isPossible(role, unit);
    if (role != ColumnRole.SWATH_WIDTH) {
      return only(candidates(role), fits);
    }
    // Most likely that of the distance, and else the only other of its system that makes a header.
    Predicate<String> isHeader =
        fits.and(unit -> typical * factor(role, unit) >= NARROWEST_HEADER_METRES);
    Optional<List<String>> system =
        isMetric().map(metric -> metric ? List.of("m", "cm", "mm") : List.of("ft", "in"));
    return only(Stream.ofNullable(units.get(ColumnRole.DISTANCE)).toList(), isHeader)
        .or(() -> system.flatMap(its -> only(its, isHeader)))
        .or(() -> only(candidates(role), fits));
  }

  private static List<String> candidates(ColumnRole role) {
    return LOGGED_IN.getOrDefault(role, Units.choices(role));
  }

  /** The one unit that fits; empty if none does, or several. */
  private static Optional<String> only(List<String> candidates, Predicate<String> fits) {
    List<String> fitting = candidates.stream().filter(fits).toList();
    return fitting.size() == 1 ? Optional.of(fitting.get(0)) : Optional.empty();
  }
}
