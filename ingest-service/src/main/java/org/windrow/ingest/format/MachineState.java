package org.windrow.ingest.format;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The latest value of everything that a machine logs, and what that comes to for the whole machine.
 * The highest element that has a value counts. Below that, flows and widths add up, and rates are
 * averaged by width.
 */
final class MachineState {
  private static final int CONDENSED_STATE = 161;
  private static final int SECTIONS_IN_A_STATE = 16;
  private static final int MAXIMUM_WIDTH = 70;

  /** In milligrams a litre. */
  private static final int CROP_DENSITY = 121;

  private final DeviceTree tree;
  private final List<TimeLog> logs;
  private final Map<TimeLog.Key, Double> initial;
  private final Map<TimeLog.Key, Integer> slots = new LinkedHashMap<>();
  private final Set<TimeLog.Key> active = new HashSet<>();
  private final double[] latest;
  private final Map<String, DoubleSupplier> columns = new LinkedHashMap<>();

  /** The elements of the first yield or rate, to which the width and the rest must belong. */
  private final List<String> carriers = new ArrayList<>();

  MachineState(DeviceTree tree, List<TimeLog> logs) {
    this.tree = tree;
    this.logs = logs;
    Set<String> devices =
        logs.stream()
            .flatMap(log -> log.keys.stream())
            .map(key -> tree.device(key.element()))
            .collect(Collectors.toSet());
    initial = tree.properties();
    initial.keySet().removeIf(key -> !devices.contains(tree.device(key.element())));
    initial.keySet().stream()
        .filter(key -> initial.getOrDefault(key, 0.0) != 0)
        .forEach(active::add);
    for (TimeLog log : logs) {
      log.keys.forEach(key -> slots.putIfAbsent(key, slots.size()));
      initial.putAll(log.fixed);
      active.addAll(log.active);
    }
    initial.keySet().forEach(key -> slots.putIfAbsent(key, slots.size()));
    latest = new double[slots.size()];
    boolean measured = active.stream().anyMatch(key -> Channel.isMeasure(key.ddi()));
    Map<Channel, List<List<String>>> measures = new EnumMap<>(Channel.class);
    Arrays.stream(Channel.values())
        .filter(Channel::isMeasure)
        .forEach(channel -> measures.put(channel, wholes(channel.ddi, measured)));
    if (Stream.of(Channel.DRY_YIELD, Channel.YIELD, Channel.FLOW)
        .anyMatch(mass -> !measures.getOrDefault(mass, List.of()).isEmpty())) {
      measures.remove(Channel.VOLUME_YIELD);
    }
    measures.values().stream().flatMap(List::stream).findFirst().ifPresent(carriers::addAll);
    boolean mixed =
        measures.entrySet().stream()
            .anyMatch(measure -> measure.getKey().isRate() && measure.getValue().size() > 1);
    for (Channel channel : Channel.values()) {
      if (!channel.isMeasure()) {
        addCircumstance(channel);
      }
      List<List<String>> groups = measures.getOrDefault(channel, List.of());
      for (List<String> group : groups) {
        // With its element in the name, no product is taken unasked.
        String whole = tree.whole(group.get(0));
        Optional<DoubleSupplier> weighed =
            channel == Channel.VOLUME_YIELD ? weighed(group) : Optional.empty();
        Channel called = weighed.isPresent() ? Channel.YIELD : channel;
        String name =
            called.column(groups.size() > 1 || (mixed && channel.isRate()) ? tree.name(whole) : "");
        columns.put(
            columns.containsKey(name) ? called.column(whole) : name,
            weighed.orElseGet(() -> combined(channel, channel.ddi, group)));
      }
    }
  }

  /**
   * A volume in t/ha, if the machine logs its grain's density, which is truer than a standard
   * bushel's.
   */
  private Optional<DoubleSupplier> weighed(List<String> elements) {
    DoubleSupplier bushels = combined(Channel.VOLUME_YIELD, Channel.VOLUME_YIELD.ddi, elements);
    return wholes(CROP_DENSITY, true).stream()
        .findFirst()
        .map(group -> logged(group.get(0), CROP_DENSITY))
        .map(
            density ->
                () ->
                    bushels.getAsDouble()
                        * Channel.LITRES_A_HECTARE_IN_A_BUSHEL_AN_ACRE
                        * density.getAsDouble()
                        / 1e9);
  }

  /** The highest elements that have a DDI, grouped by the boom or bin that they make up. */
  private List<List<String>> wholes(int ddi, boolean activeOnly) {
    List<String> having =
        slots.keySet().stream()
            .filter(key -> key.ddi() == ddi && (!activeOnly || active.contains(key)))
            .map(TimeLog.Key::element)
            .toList();
    Set<String> all = new HashSet<>(having);
    return List.copyOf(
        having.stream()
            .filter(element -> tree.ancestors(element).stream().noneMatch(all::contains))
            .collect(
                Collectors.groupingBy(
                    element -> tree.whole(element).isEmpty() ? element : tree.whole(element),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values());
  }

  private void addCircumstance(Channel channel) {
    int other = channel == Channel.WIDTH ? MAXIMUM_WIDTH : channel.ddi;
    circumstance(channel, channel.ddi, true)
        .or(() -> circumstance(channel, other, true))
        .or(() -> circumstance(channel, channel.ddi, false))
        .ifPresent(value -> columns.put(channel.column(""), value));
  }

  /** Of several, the one on the carrier's branch of the tree, or else on its device. */
  private Optional<DoubleSupplier> circumstance(Channel channel, int ddi, boolean activeOnly) {
    String carrier = carriers.isEmpty() ? "" : tree.whole(carriers.get(0));
    return wholes(ddi, activeOnly).stream()
        .min(Comparator.comparingInt(group -> remoteness(tree.whole(group.get(0)), carrier)))
        .map(group -> combined(channel, ddi, group));
  }

  private int remoteness(String whole, String carrier) {
    boolean onBranch =
        whole.equals(carrier)
            || tree.ancestors(whole).contains(carrier)
            || tree.ancestors(carrier).contains(whole);
    return onBranch ? 0 : tree.device(whole).equals(tree.device(carrier)) ? 1 : 2;
  }

  private DoubleSupplier logged(String element, int ddi) {
    Integer slot = slots.get(new TimeLog.Key(element, ddi));
    return slot == null ? () -> Double.NaN : () -> latest[slot];
  }

  private DoubleSupplier combined(Channel channel, int ddi, List<String> elements) {
    List<DoubleSupplier> values = elements.stream().map(element -> logged(element, ddi)).toList();
    if (channel == Channel.WORK_STATE) {
      // Of the two lowest bits, 2 is an error and 3 "not available".
      return () ->
          values.stream()
              .mapToDouble(DoubleSupplier::getAsDouble)
              .filter(Double::isFinite)
              .map(state -> ((int) state & 3) == 1 ? 1 : 0)
              .max()
              .orElse(Double.NaN);
    }
    if (elements.size() == 1) {
      return () -> values.get(0).getAsDouble() / channel.divisor;
    }
    boolean adds = channel == Channel.FLOW || channel == Channel.WIDTH;
    List<DoubleSupplier> weights =
        elements.stream().map(element -> weight(channel, element)).toList();
    return () -> {
      double sum = 0;
      double total = 0;
      boolean known = false;
      for (int k = 0; k < values.size(); k++) {
        double value = values.get(k).getAsDouble();
        if (!Double.isNaN(value)) {
          double weight = weights.get(k).getAsDouble();
          sum += weight * value;
          total += weight;
          known = true;
        }
      }
      return !known ? Double.NaN : (adds || total == 0 ? sum : sum / total) / channel.divisor;
    };
  }

  /** A section that is switched off counts for nothing. */
  private DoubleSupplier weight(Channel channel, String section) {
    if (channel == Channel.FLOW) {
      return () -> 1;
    }
    DoubleSupplier width = channel == Channel.WIDTH ? () -> 1 : logged(section, Channel.WIDTH.ddi);
    DoubleSupplier own = logged(section, Channel.WORK_STATE.ddi);
    int rank = tree.rank(section);
    DoubleSupplier condensed =
        logged(tree.parent(section), CONDENSED_STATE + rank / SECTIONS_IN_A_STATE);
    return () -> {
      boolean off =
          own.getAsDouble() == 0
              || (!Double.isNaN(condensed.getAsDouble())
                  && (((int) condensed.getAsDouble() >> (2 * (rank % SECTIONS_IN_A_STATE))) & 3)
                      == 0);
      return off ? 0 : Double.isNaN(width.getAsDouble()) ? 1 : width.getAsDouble();
    };
  }

  Set<String> columns() {
    return columns.keySet();
  }

  boolean measuresAnything() {
    return !carriers.isEmpty();
  }

  /** How many elements the first yield or rate is put together from. */
  int sections() {
    return carriers.size();
  }

  String machine() {
    return Stream.concat(carriers.stream(), slots.keySet().stream().map(TimeLog.Key::element))
        .map(tree::device)
        .findFirst()
        .orElse("");
  }

  /** The one that has the first yield or rate. */
  TimeLog leadingLog() {
    Predicate<TimeLog.Key> leads =
        key -> Channel.isMeasure(key.ddi()) && carriers.contains(key.element());
    return logs.stream()
        .filter(log -> log.keys.stream().anyMatch(leads))
        .findFirst()
        .orElse(logs.get(0));
  }

  /** Starts again from the values that are fixed. */
  void reset() {
    slots.forEach((key, slot) -> latest[slot] = initial.getOrDefault(key, Double.NaN));
  }

  TimeLog.Update updates(TimeLog log) {
    int[] places = log.keys.stream().mapToInt(key -> requireNonNull(slots.get(key))).toArray();
    return (key, value) -> latest[places[key]] = value;
  }

  double value(String column) {
    return columns.getOrDefault(column, () -> Double.NaN).getAsDouble();
  }
}
