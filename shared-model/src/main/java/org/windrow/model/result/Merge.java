package org.windrow.model.result;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;

/**
 * An {@link Edit} joined with what others have stored since it began. Nothing is stored yet.
 *
 * @param etag of the stored description, for {@code If-Match}; absent if there is none
 * @param files those of the edit's that are still to be sent
 * @param conflicts where both changed one thing, and so one version has given way
 * @param notes how the description differs from the edit, and what an edit with no base replaces
 */
public record Merge(
    JsonNode description,
    @Nullable String etag,
    List<String> files,
    List<Fact> conflicts,
    List<Fact> notes) {}
