/**
 * Who may ask, and how often: API keys, the keyless loopback mode and the request rate. Internal.
 */
package dev.lowvar.service.security;
