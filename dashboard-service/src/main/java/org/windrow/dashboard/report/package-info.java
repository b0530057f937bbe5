/**
 * Builds {@code report.html} from stored results. Start at {@link
 * org.windrow.dashboard.report.Report}.
 */
package org.windrow.dashboard.report;
