/** What computations share in a JVM: cores, heap, scratch space and cancellation. */
package org.windrow.model.runtime;
