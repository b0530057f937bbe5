/**
 * Turns facts into words, by units and language. Start at {@link org.windrow.wording.Wording}. The
 * messages are the resources of this package, in a folder for each language.
 */
package org.windrow.wording;
