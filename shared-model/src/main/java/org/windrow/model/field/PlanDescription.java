package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Labelled;

/**
 * A trial to lay out. Lengths are in metres.
 *
 * @param history the past yield layers; {@code soil} names the soil layers
 * @param expectedYield in t/ha, for a field with no history
 * @param redraw any other number asks for the plots to be drawn again, on today's boundary
 */
public record PlanDescription(
    String id,
    @Nullable String abLine,
    @Nullable String abLineCrs,
    @Nullable String abLineName,
    @Nullable Layout layout,
    List<Input> inputs,
    @Measured("m") @Nullable Quantity harvesterWidth,
    @Measured("m") @Nullable Quantity plotLength,
    @Measured("m") @Nullable Quantity headland,
    @Nullable List<String> history,
    @Nullable List<String> soil,
    @Nullable Integer seed,
    @Nullable String crop,
    @Measured("t/ha") @Nullable Quantity expectedYield,
    @Nullable Prices prices,
    @Nullable Integer redraw) {
  /** Strips keep one rate from headland to headland. A checkerboard changes it along the pass. */
  public enum Layout implements Labelled {
    CHECKERBOARD,
    STRIPS
  }

  /**
   * An input, and the machine that applies it.
   *
   * @param mostJump the greatest change of rate from one plot to the next along a pass
   */
  public record Input(
      String id,
      @Nullable List<Quantity> rates,
      @Nullable Unit rateUnit,
      @Nullable Quantity usualRate,
      @Measured("m") @Nullable Quantity width,
      @Nullable Quantity mostJump,
      @Nullable Quantity price) {
    /** Its {@code rateUnit}, or else that of the first rate that was typed with one. */
    public Optional<Unit> unit() {
      return Optional.ofNullable(rateUnit)
          .or(
              () ->
                  Stream.concat(
                          Stream.of(usualRate), Stream.ofNullable(rates).flatMap(List::stream))
                      .filter(Objects::nonNull)
                      .map(Quantity::unit)
                      .filter(Unit::isRate)
                      .findFirst());
    }

    public Unit requireUnit() {
      return unit()
          .orElseThrow(
              () ->
                  InputException.of("description.plan-rate-unit")
                      .asking(Unit.COMMON_RATES, "rateUnit"));
    }

    /** With bare rates, so that another spelling of the same ones is the same input. */
    private Input ofPlots(boolean withUnit) {
      Unit own = unit().orElse(Unit.NONE);
      UnaryOperator<Quantity> bare = rate -> Quantity.of(rate.in(own), Unit.NONE);
      return new Input(
          id,
          rates == null ? null : rates.stream().map(bare).toList(),
          withUnit ? unit().orElse(null) : null,
          usualRate == null ? null : bare.apply(usualRate),
          width,
          mostJump == null ? null : bare.apply(mostJump),
          null);
    }
  }

  public PlanDescription {
    inputs = requireNonNullElse(inputs, List.of());
  }

  public Optional<Input> input(String inputId) {
    return inputs.stream().filter(input -> input.id().equals(inputId)).findFirst();
  }

  /** Only what decides the plots, so that new prices or a moved file do not draw them again. */
  public PlanDescription ofPlots() {
    return ofPlots(-1, history, soil);
  }

  /**
   * Every form of {@link #ofPlots} that stands for the same plots. Format 2 drew plots without
   * their inputs' units, and to name one now must not move plots that may be in the ground. Nor may
   * another list of layers than those that they were {@code drawnOn}.
   */
  public Stream<PlanDescription> ofSamePlots(PlanLayers drawnOn) {
    Stream.Builder<PlanDescription> forms = Stream.builder();
    for (int withUnits = 0; withUnits < 1 << inputs.size(); withUnits++) {
      forms.add(ofPlots(withUnits, null, null));
      forms.add(ofPlots(withUnits, drawnOn.history(), null));
      forms.add(ofPlots(withUnits, null, drawnOn.soil()));
      forms.add(ofPlots(withUnits, drawnOn.history(), drawnOn.soil()));
    }
    return forms.build();
  }

  /** Takes a bit for each input that keeps its unit. */
  private PlanDescription ofPlots(
      int withUnits, @Nullable List<String> namedHistory, @Nullable List<String> namedSoil) {
    return new PlanDescription(
        id,
        abLine == null ? null : "",
        null,
        null,
        layout,
        IntStream.range(0, inputs.size())
            .mapToObj(k -> inputs.get(k).ofPlots((withUnits >> k & 1) == 1))
            .toList(),
        harvesterWidth,
        plotLength,
        headland,
        namedHistory,
        namedSoil,
        seed,
        null,
        null,
        null,
        redraw);
  }
}
