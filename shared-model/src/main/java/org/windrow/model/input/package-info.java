/** How users' input is refused: the exception, the limits, and the rules for ids. */
package org.windrow.model.input;
