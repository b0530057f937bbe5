package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Labelled;

/**
 * A trial to lay out. Lengths are in metres.
 *
 * @param history the past yield layers; {@code soil} names the soil layers
 * @param expectedYield in t/ha, for a field with no history
 */
public record PlanDescription(
    String id,
    @Nullable String abLine,
    @Nullable String abLineCrs,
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
    @Nullable Prices prices) {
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
      @Nullable Quantity price) {}

  public PlanDescription {
    inputs = requireNonNullElse(inputs, List.of());
  }

  public Optional<Input> input(String inputId) {
    return inputs.stream().filter(input -> input.id().equals(inputId)).findFirst();
  }

  /** Only what decides the plots, so that new prices or a moved file do not draw them again. */
  public PlanDescription ofPlots() {
    return new PlanDescription(
        id,
        abLine == null ? null : "",
        null,
        layout,
        inputs.stream()
            .map(
                input ->
                    new Input(
                        input.id(),
                        input.rates(),
                        input.rateUnit(),
                        input.usualRate(),
                        input.width(),
                        input.mostJump(),
                        null))
            .toList(),
        harvesterWidth,
        plotLength,
        headland,
        history,
        soil,
        seed,
        null,
        null,
        null);
  }
}
