/**
 * A job's report: one HTML file that holds its figures as JSON, and the scripts under {@code
 * static/assets} that show them. Internal.
 */
package dev.lowvar.service.report;
