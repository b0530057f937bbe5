/**
 * Derives from a description which results are due, and what each depends on. Start at {@link
 * org.windrow.model.plan.Plan}.
 */
package org.windrow.model.plan;
