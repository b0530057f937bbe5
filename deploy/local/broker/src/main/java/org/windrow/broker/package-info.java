/** A real Kafka broker inside the JVM, for {@code windrow up} and for tests. */
package org.windrow.broker;
