/** The cleaning service: its channel, and the stage that cleans and screens layers. */
package org.windrow.cleaning;
