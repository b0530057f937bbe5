/** Fields and harvests with a known truth, for the tutorial, tests and benchmarks. */
package org.windrow.simulator;
