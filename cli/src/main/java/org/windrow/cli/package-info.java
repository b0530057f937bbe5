/**
 * The {@code windrow} command, and a client for the services' routes. Start at {@link
 * org.windrow.cli.Windrow}.
 */
package org.windrow.cli;
