/**
 * What every module uses: JSON, numbers as text, limits, parallel loops and the error for bad
 * input.
 */
package org.windrow.model;
