package org.windrow.ingest;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RawField;
import org.apache.james.mime4j.stream.RawFieldParser;
import org.apache.james.mime4j.stream.RecursionMode;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.http.RefusedException;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.runtime.ScratchFolder;

/**
 * Reads a change from multipart/form-data. Each part streams to the scratch folder under its own
 * limit, which Quarkus's form parser cannot hold it to.
 */
final class ChangeParts {
  /** Strict, so that a request which breaks off is not taken for one with a shorter file. */
  private static final MimeConfig FORM =
      MimeConfig.custom().setStrictParsing(true).setMaxContentLen(-1).setMaxLineLen(4096).build();

  private final Function<Body, FieldDescription> describer;
  private final ScratchFolder scratch;
  private final Set<String> names = new HashSet<>();
  private final List<SentFile> files = new ArrayList<>();
  private @Nullable FieldDescription description;

  ChangeParts(Function<Body, FieldDescription> describer, ScratchFolder scratch) {
    this.describer = describer;
    this.scratch = scratch;
  }

  FieldChange read(HttpHeaders headers, InputStream in, boolean elsewhere) {
    InputStream body = new Body(in, headers, Limits.CHANGE_BYTES).stream();
    try {
      parse(requireNonNullElse(headers.getHeaderString(HttpHeaders.CONTENT_TYPE), ""), body);
    } catch (RefusedException e) {
      if (e.status() != Response.Status.REQUEST_ENTITY_TOO_LARGE) {
        discard(body);
      }
      throw e;
    } catch (InputException e) {
      discard(body);
      throw e;
    }
    if (names.isEmpty()) {
      throw InputException.of("upload.no-parts");
    }
    return new FieldChange(description, files, elsewhere, true);
  }

  /** A browser that is answered while it still sends shows a broken connection, not the answer. */
  private static void discard(InputStream rest) {
    try {
      rest.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new InputException(Fact.of("upload.broke-off"), e);
    }
  }

  private void parse(String contentType, InputStream body) {
    MimeTokenStream tokens = new MimeTokenStream(FORM);
    tokens.parseHeadless(body, contentType);
    if (tokens.getState() != EntityState.T_START_MULTIPART) {
      throw InputException.of("upload.not-multipart");
    }
    // A part that calls itself multipart or a message is a file like any other.
    tokens.setRecursionMode(RecursionMode.M_FLAT);
    Map<String, String> disposition = new HashMap<>();
    try {
      while (tokens.next() != EntityState.T_END_MULTIPART) {
        if (tokens.getState() == EntityState.T_FIELD
            && tokens.getField().getName().equalsIgnoreCase(HttpHeaders.CONTENT_DISPOSITION)) {
          RawFieldParser.DEFAULT
              .parseRawBody((RawField) tokens.getField())
              .getParams()
              .forEach(
                  each ->
                      disposition.put(each.getName().toLowerCase(Locale.ROOT), each.getValue()));
        } else if (tokens.getState() == EntityState.T_BODY) {
          take(disposition, tokens.getInputStream());
          disposition.clear();
        }
      }
    } catch (IOException | MimeException e) {
      throw new InputException(Fact.of("upload.not-multipart"), e);
    }
  }

  private void take(Map<String, String> disposition, InputStream content) {
    String name = Optional.ofNullable(disposition.get("name")).orElse("");
    if (!names.add(name)) {
      throw InputException.of("upload.part-twice", "part", name);
    }
    if (name.equals(FieldChange.DESCRIPTION)) {
      description =
          RefusedException.ofPart(
              name, () -> describer.apply(new Body(content, 0, Limits.DESCRIPTION_BYTES)));
      return;
    }
    FileSlot slot =
        FileSlot.parse(name)
            .orElseThrow(() -> InputException.of("upload.unknown-part", "part", name));
    if (files.size() == FileSlot.MOST) {
      throw InputException.of("upload.too-many-parts", "most", FileSlot.MOST);
    }
    String fileName =
        Optional.ofNullable(disposition.get("filename"))
            .filter(given -> !given.isBlank())
            .orElse(null);
    SentFile file = new SentFile(slot, fileName, new Body(content, 0, slot.mostBytes()), scratch);
    RefusedException.ofPart(name, file::spooled);
    files.add(file);
  }
}
