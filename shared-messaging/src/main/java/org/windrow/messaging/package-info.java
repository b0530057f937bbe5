/**
 * The loop in which every service consumes, computes and publishes. {@link
 * org.windrow.messaging.Backbone} puts it together.
 */
package org.windrow.messaging;
