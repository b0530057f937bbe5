/**
 * Derives from a description which results are due, and what each depends on. Start at {@link
 * org.windrow.model.job.JobGraph}.
 */
package org.windrow.model.job;
