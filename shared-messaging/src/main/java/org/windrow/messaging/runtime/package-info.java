/** The threads that a service starts, and the settings that size its work. */
package org.windrow.messaging.runtime;
