/** The OpenAPI description, of which openapi/openapi.yaml is a tested copy. Internal. */
package dev.lowvar.service.openapi;
