/** What every route shares: bounded request bodies, strict JSON and problem documents. Internal. */
package dev.lowvar.service.http;
