/** Consumes the topics, and hands partitions from one replica to another. */
package org.windrow.messaging.consume;
