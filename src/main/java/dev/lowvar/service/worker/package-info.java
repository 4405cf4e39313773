/**
 * Runs queued jobs. db-scheduler shares them among replicas and finds dead workers; a fence on each
 * job keeps a worker that was given up for dead from writing. Internal.
 */
package dev.lowvar.service.worker;
