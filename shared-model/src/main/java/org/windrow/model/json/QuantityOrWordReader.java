package org.windrow.model.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.deser.ContextualDeserializer;
import java.io.IOException;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** For {@link Json#plain}, gives a {@link Measured} setting that may be a word its bare number. */
public final class QuantityOrWordReader extends JsonDeserializer<String>
    implements ContextualDeserializer {
  private Unit own = Unit.NONE;

  @Override
  public JsonDeserializer<?> createContextual(
      DeserializationContext context, BeanProperty setting) {
    QuantityOrWordReader reader = new QuantityOrWordReader();
    reader.own = Unit.of(setting.getAnnotation(Measured.class).value());
    return reader;
  }

  @Override
  public String deserialize(JsonParser in, DeserializationContext context) throws IOException {
    String text = context.readValue(in, String.class);
    return context.getAttribute(QuantityReader.PLAIN) == null
        ? text
        : Quantity.parse(text)
            .filter(typed -> typed.unit().convertsTo(own))
            .map(typed -> Decimals.exact(typed.in(own)))
            .orElse(text);
  }
}
