/** Times single computations beside R's packages, and compares the answers. */
package org.windrow.benchmarks.peers;
