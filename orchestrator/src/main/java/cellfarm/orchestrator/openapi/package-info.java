/** The API's OpenAPI description, and checks of requests against it. */
@NullMarked
package cellfarm.orchestrator.openapi;

import org.jspecify.annotations.NullMarked;
