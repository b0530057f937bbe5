package org.windrow.model.event;

import org.jspecify.annotations.Nullable;

/**
 * A record that a service could not read, and why.
 *
 * @param valueBase64 the start of the value; the whole of it lies at the given offset
 */
public record DeadLetter(
    Service service,
    String topic,
    int partition,
    long offset,
    @Nullable String key,
    String cause,
    int valueBytes,
    String valueBase64) {}
