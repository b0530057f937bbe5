package org.windrow.model.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.type.CollectionType;
import com.fasterxml.jackson.databind.type.MapType;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;

/** Drops the items and keys that have been read as null because their enum has no such name. */
final class UnknownNames extends BeanDeserializerModifier {
  private static final long serialVersionUID = 1L;

  @Override
  public JsonDeserializer<?> modifyMapDeserializer(
      DeserializationConfig config,
      MapType type,
      BeanDescription bean,
      JsonDeserializer<?> reader) {
    return type.getKeyType().isEnumType() || type.getContentType().isEnumType()
        ? new WithoutNulls(reader)
        : reader;
  }

  @Override
  public JsonDeserializer<?> modifyCollectionDeserializer(
      DeserializationConfig config,
      CollectionType type,
      BeanDescription bean,
      JsonDeserializer<?> reader) {
    return type.getContentType().isEnumType() ? new WithoutNulls(reader) : reader;
  }

  private static final class WithoutNulls extends DelegatingDeserializer {
    private static final long serialVersionUID = 1L;

    WithoutNulls(JsonDeserializer<?> reader) {
      super(reader);
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> reader) {
      return new WithoutNulls(reader);
    }

    @Override
    public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
      Object read = super.deserialize(in, context);
      if (read instanceof Map<?, ?> map) {
        map.entrySet().removeIf(entry -> entry.getKey() == null || entry.getValue() == null);
      } else if (read instanceof Collection<?> items) {
        items.removeIf(Objects::isNull);
      }
      return read;
    }
  }
}
