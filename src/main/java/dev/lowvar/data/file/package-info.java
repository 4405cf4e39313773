/**
 * Reads uploads as people save them. What a file shows is used and noted; what it leaves open is
 * asked for, never guessed. Internal.
 */
package dev.lowvar.data.file;
