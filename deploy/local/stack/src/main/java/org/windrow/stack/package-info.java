/** Runs all the services in one JVM, as {@code windrow up}. */
package org.windrow.stack;
