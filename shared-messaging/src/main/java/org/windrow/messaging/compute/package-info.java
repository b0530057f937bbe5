/**
 * Finds stale results, has a service's {@link org.windrow.messaging.compute.Stage} compute them,
 * and publishes them.
 */
package org.windrow.messaging.compute;
