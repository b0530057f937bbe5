/** Times whole commands, from file to file, beside other programs. */
package org.windrow.benchmarks.commands;
