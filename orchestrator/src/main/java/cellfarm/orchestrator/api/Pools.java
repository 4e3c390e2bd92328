package cellfarm.orchestrator.api;
/**
 * The threads that routes choose from.
 *
 * @param control for short queries and changes
 * @param bulk for plots, exports and reports
 * @param checking for dry runs
 */
record Pools(Workers control, Workers bulk, Workers checking) {}
