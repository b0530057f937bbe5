package org.windrow.model.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;
import org.windrow.wording.Summaries;

/** The JSON of events and result files. Readers ignore unknown keys, so events may gain some. */
public final class Json {
  public static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.READ_UNKNOWN_ENUM_VALUES_USING_DEFAULT_VALUE)
          .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .addModule(
              new SimpleModule()
                  .addSerializer(double[].class, new ColumnWriter())
                  .addDeserializer(double[].class, new ColumnReader())
                  .addDeserializer(Quantity.class, new QuantityReader(Unit.NONE)))
          .build();

  /**
   * For what services compute, in which a newer release may name things that this one does not
   * know.
   */
  private static final ObjectMapper TOLERANT =
      MAPPER
          .copy()
          .enable(DeserializationFeature.READ_UNKNOWN_ENUM_VALUES_AS_NULL)
          .registerModule(new SimpleModule().setDeserializerModifier(new UnknownNames()));

  private Json() {}

  public static byte[] write(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String pretty(Object value) {
    try {
      return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static <T> T read(byte[] json, Class<T> type) {
    try {
      T value = MAPPER.readValue(json, type);
      if (value == null) {
        throw InputException.of("common.json-null");
      }
      return value;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Whether {@link #read} would lose nothing. */
  public static boolean hasOnlyKnownKeys(byte[] json, Class<?> type) {
    try {
      return MAPPER
              .readerFor(type)
              .with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
              .readValue(json)
          != null;
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Reads a result's summary. An unknown name is left out of a list or map, and is null elsewhere.
   */
  public static <T> T convert(JsonNode json, Class<T> type) {
    try {
      return TOLERANT.treeToValue(Summaries.stated(json), type);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The same settings, with each that has a {@link Measured} unit as a bare number in it. */
  public static <T> T plain(T settings, Class<T> type) {
    try {
      return MAPPER
          .readerFor(type)
          .withAttribute(QuantityReader.PLAIN, true)
          .readValue(write(settings));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The parser's complaint, without its references to Java classes and streams. */
  public static InputException unreadable(IOException error) {
    if (error.getCause() instanceof InputException cause) {
      return cause;
    }
    String reason =
        error instanceof JsonProcessingException json
            ? json.getOriginalMessage()
            : error.getMessage();
    return new InputException(
        Fact.of(
            "common.json-invalid",
            "reason",
            String.valueOf(reason).replaceAll("(?s)\\s*\\(?(start marker )?at \\[Source.*", "")),
        error);
  }

  /** A missing number is NaN in memory and null in JSON. */
  private static final class ColumnWriter extends JsonSerializer<double[]> {
    @Override
    public void serialize(double[] values, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      byte[] buffer = new byte[24];
      out.writeStartArray();
      for (double value : values) {
        if (!Double.isFinite(value)) {
          out.writeNull();
        } else if (Decimals.isWhole(value)) {
          out.writeNumber((long) value);
        } else {
          int end = Decimals.writeShort(value, buffer, 0);
          if (end < 0) {
            out.writeNumber(value);
          } else {
            out.writeNumber(new String(buffer, 0, end, UTF_8));
          }
        }
      }
      out.writeEndArray();
    }
  }

  private static final class ColumnReader extends JsonDeserializer<double[]> {
    @Override
    public double[] deserialize(JsonParser in, DeserializationContext context) throws IOException {
      if (!in.isExpectedStartArrayToken()) {
        throw JsonMappingException.from(in, "", InputException.of("common.json-column"));
      }
      double[] values = new double[64];
      int count = 0;
      for (JsonToken token = in.nextToken(); token != JsonToken.END_ARRAY; token = in.nextToken()) {
        if (count == values.length) {
          values = Arrays.copyOf(values, 4 * count);
        }
        values[count++] = token == JsonToken.VALUE_NULL ? Double.NaN : in.getDoubleValue();
      }
      return Arrays.copyOf(values, count);
    }
  }
}
