/**
 * The verdict's model: what each treatment gains, allowing for blur and uneven ground. Start at
 * {@link org.windrow.trial.effects.EffectsAnalysis}.
 */
package org.windrow.trial.effects;
