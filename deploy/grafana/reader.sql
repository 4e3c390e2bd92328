-- Run in the farm's database. Grafana's user reads results, and neither tokens nor webhooks' secrets.
-- Then give it a password, in psql with: \password grafana
CREATE ROLE grafana LOGIN;
GRANT SELECT ON cells, run_steps, cell_cycles, cell_health, cell_life, cell_spectra TO grafana;
