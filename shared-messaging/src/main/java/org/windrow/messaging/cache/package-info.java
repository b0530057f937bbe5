/** A replica's copy of its partitions in SQLite, which can always be rebuilt from Kafka. */
package org.windrow.messaging.cache;
