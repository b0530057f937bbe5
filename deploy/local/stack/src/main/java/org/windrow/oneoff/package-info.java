/** Runs the services' stages with no broker, for an {@code analyze} that names no server. */
package org.windrow.oneoff;
