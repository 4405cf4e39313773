/**
 * The database, SQLite or PostgreSQL: connections, transactions, large values, quotas. Internal.
 */
package dev.lowvar.service.storage;
