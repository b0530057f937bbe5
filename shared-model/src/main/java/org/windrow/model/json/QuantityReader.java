package org.windrow.model.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.ContextualDeserializer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.quantity.UnitSystem;

/** Reads a number, or a text with a unit, and holds it to the setting's {@link Measured} unit. */
final class QuantityReader extends JsonDeserializer<Quantity> implements ContextualDeserializer {
  /** The attribute of a reader that turns each measured setting into its bare number. */
  static final String PLAIN = "plain";

  private final Unit own;

  QuantityReader(Unit own) {
    this.own = own;
  }

  @Override
  public JsonDeserializer<?> createContextual(
      DeserializationContext context, @Nullable BeanProperty setting) {
    Measured measured = setting == null ? null : setting.getAnnotation(Measured.class);
    return measured == null ? this : new QuantityReader(Unit.of(measured.value()));
  }

  @Override
  public Quantity deserialize(JsonParser in, DeserializationContext context) throws IOException {
    if (in.currentToken().isNumeric()) {
      return Quantity.of(in.getDoubleValue(), own);
    }
    String text = in.getText();
    Quantity read = Quantity.parse(text).orElse(null);
    if (read == null) {
      throw refusal(
          in,
          InputException.of(
              "common.not-a-quantity",
              "text",
              text,
              "comma",
              text.contains(","),
              "ton",
              text.matches("(?i).*[^a-z-]tons?\\b.*"),
              "ounce",
              text.matches("(?i).*[^a-z-](oz|ounces?)\\b.*")));
    }
    if (read.isBare() || own.equals(Unit.NONE)) {
      return read.isBare() ? Quantity.of(read.value(), own) : read;
    }
    if (!read.unit().convertsTo(own)) {
      throw refusal(
          in,
          InputException.of(
              "common.wrong-dimension",
              "given",
              read,
              "metric",
              own.label(),
              "us",
              UnitSystem.US.unit(own, null).label()));
    }
    return context.getAttribute(PLAIN) == null || read.unit().isInBushels()
        ? read
        : Quantity.of(read.in(own), own);
  }

  private static JsonMappingException refusal(JsonParser in, InputException why) {
    return JsonMappingException.from(in, why.getMessage(), why);
  }
}
