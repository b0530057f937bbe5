/** The innermost loops, with vector instructions and without. Both give the same bits. */
package org.windrow.vector;
