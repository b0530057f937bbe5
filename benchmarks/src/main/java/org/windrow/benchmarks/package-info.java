/**
 * Benchmarks of speed and memory, and studies of accuracy. {@code benchmarks/run NAME} runs one.
 */
package org.windrow.benchmarks;
