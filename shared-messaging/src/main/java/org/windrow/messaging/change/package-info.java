/** Changes to a field that depend on what it holds, from any number of replicas at once. */
package org.windrow.messaging.change;
