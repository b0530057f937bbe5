package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Names;
import org.windrow.quantity.Quantity;

/** A trial as one trial for each of its inputs, with what it leaves unsaid taken from its plan. */
public final class TrialInputs {
  private TrialInputs() {}

  /** One or two trials. Each of two has the id that {@link Names#ofInput} gives it. */
  public static List<TrialDescription> of(FieldDescription field, TrialDescription trial) {
    List<InputDescription> inputs = inputs(field, trial);
    if (inputs.isEmpty()) {
      return List.of(trial);
    }
    Prices shared =
        trial.prices() != null
            ? trial.prices()
            : field.planOf(trial).map(PlanDescription::prices).orElse(null);
    List<TrialDescription> parts = new ArrayList<>();
    for (InputDescription input : inputs) {
      Quantity price =
          inputs.size() > 1 || shared == null
              ? input.price()
              : either(input.price(), shared.input());
      boolean priced =
          trial.prices() != null
              || (inputs.size() > 1
                  ? inputs.stream().allMatch(each -> each.price() != null)
                  : price != null);
      parts.add(
          trial.of(
              inputs.size() > 1 ? Names.ofInput(trial.id(), input.id()) : trial.id(),
              input,
              shared != null && priced ? shared.withInput(price) : null));
    }
    return parts;
  }

  /** Empty for a trial that has neither {@code inputs} nor a plan. */
  public static List<InputDescription> inputs(FieldDescription field, TrialDescription trial) {
    Optional<PlanDescription> plan = field.planOf(trial);
    List<InputDescription> given =
        trial.inputs() != null
            ? trial.inputs()
            : plan.stream()
                .flatMap(found -> found.inputs().stream())
                .filter(
                    input ->
                        trial.treatments().rate() == null
                            || trial.treatments().rate().equals(input.id()))
                .map(input -> new InputDescription(input.id(), null, null, null, null, null, null))
                .toList();
    return given.stream()
        .map(input -> given.size() == 1 ? withThoseOf(trial, input) : input)
        .map(input -> completed(input, plan))
        .toList();
  }

  private static InputDescription withThoseOf(TrialDescription trial, InputDescription input) {
    return new InputDescription(
        input.id(),
        input.rate(),
        input.rateLayer(),
        either(input.rateUnit(), trial.treatments().rateUnit()),
        either(input.price(), trial.prices() == null ? null : trial.prices().input()),
        either(input.usualRate(), trial.usualRate()),
        either(input.prescription(), trial.prescription()));
  }

  private static InputDescription completed(
      InputDescription input, Optional<PlanDescription> plan) {
    String column =
        input.rateLayer() != null ? input.rate() : requireNonNullElse(input.rate(), input.id());
    // An as-applied layer has a unit of its own, which need not be the plan's.
    Optional<PlanDescription.Input> planned =
        plan.flatMap(found -> found.input(requireNonNullElse(column, input.id())))
            .filter(found -> input.rateLayer() == null);
    return new InputDescription(
        input.id(),
        column,
        input.rateLayer(),
        either(input.rateUnit(), planned.flatMap(PlanDescription.Input::unit).orElse(null)),
        either(input.price(), planned.map(PlanDescription.Input::price).orElse(null)),
        either(input.usualRate(), planned.map(PlanDescription.Input::usualRate).orElse(null)),
        input.prescription());
  }

  private static <T> @Nullable T either(@Nullable T own, @Nullable T otherwise) {
    return own != null ? own : otherwise;
  }
}
