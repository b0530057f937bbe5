/** Starts Kafka and Mosquitto for tests and benchmarks. */
package org.windrow.testbroker;
