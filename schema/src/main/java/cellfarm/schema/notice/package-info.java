/** What people should hear of, and the webhooks that tell them. */
@NullMarked
package cellfarm.schema.notice;

import org.jspecify.annotations.NullMarked;
