/**
 * What users hand over: requests, Stan-layout data and uploaded tables, with the errors that name
 * what is wrong in them. Internal.
 */
package dev.lowvar.data;
