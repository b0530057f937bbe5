/** Compares treatments where they meet, after Rudolph et al. (2016). */
package org.windrow.trial.sda;
