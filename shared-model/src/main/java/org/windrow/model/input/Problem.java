package org.windrow.model.input;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;

/**
 * An error over HTTP, as RFC 9457 defines it.
 *
 * @param fact what {@code detail} says, for programs; present if the input was at fault
 * @param questions the settings that would mend it, each by its path from the top of the
 *     description
 * @param part the part of a multipart request that is at fault
 */
public record Problem(
    String type,
    String title,
    int status,
    String detail,
    @Nullable Fact fact,
    @Nullable List<InputException.Question> questions,
    @Nullable String part) {
  public static final String MEDIA_TYPE = "application/problem+json";
}
