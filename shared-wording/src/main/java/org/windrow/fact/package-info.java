/** What computing code says in place of a sentence. */
package org.windrow.fact;
