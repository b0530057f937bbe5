/** The operators' commands, which talk to Kafka itself: backup, restore and dead letters. */
package org.windrow.stack.admin;
