/** Passes readings from an MQTT broker to Kafka, and acknowledges each once it is stored. */
package org.windrow.ingest.mqtt;
