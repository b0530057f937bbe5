/** A subscriber to the result topics that uses none of Windrow's code. */
package org.windrow.examples;
