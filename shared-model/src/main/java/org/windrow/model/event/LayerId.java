package org.windrow.model.event;

/** A layer of a field. */
public record LayerId(String field, String layer) {}
