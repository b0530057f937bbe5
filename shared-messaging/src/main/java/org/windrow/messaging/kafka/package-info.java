/** Talks to Kafka: topics, transactions and reading by offset. */
package org.windrow.messaging.kafka;
