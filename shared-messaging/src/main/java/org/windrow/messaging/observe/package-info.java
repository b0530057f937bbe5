/** Metrics and traces. */
package org.windrow.messaging.observe;
