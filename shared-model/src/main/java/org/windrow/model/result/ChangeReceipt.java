package org.windrow.model.result;

import java.util.Map;

/**
 * What ingest answers once Kafka holds a change.
 *
 * @param revision of the description that is now in force, which is also its ETag
 * @param files by the names of their parts
 */
public record ChangeReceipt(String field, String revision, Map<String, Receipt> files) {}
