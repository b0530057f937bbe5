package org.windrow.model.field;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a control's name as it was typed. A parser would make 1.1 of 1.10, 8 of 010 and false of
 * no.
 */
final class NamesAsTyped extends JsonParserDelegate {
  NamesAsTyped(JsonParser parser) {
    super(parser);
  }

  @Override
  public @Nullable JsonToken nextToken() throws IOException {
    JsonToken token = super.nextToken();
    return token != null
            && (token.isNumeric() || token.isBoolean())
            && "control".equals(currentName())
        ? JsonToken.VALUE_STRING
        : token;
  }
}
