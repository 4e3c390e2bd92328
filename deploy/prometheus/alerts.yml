# These tell people; they are no part of keeping a cell safe. Set the temperature to suit your cells.
groups:
  - name: cellfarm
    rules:
      - alert: CellfarmChannelTripped
        expr: max(cellfarm_channels{state="tripped"}) > 0
        labels: {severity: critical}
        annotations:
          summary: "A channel has tripped. Look at its cell before you clear it."
      - alert: CellfarmCellHot
        expr: max by (channel) (cellfarm_channel_temperature_celsius) > 60
        labels: {severity: critical}
        annotations:
          summary: "The cell on {{ $labels.channel }} is above 60 °C."
      - alert: CellfarmInstrumentLost
        expr: max(cellfarm_channels{state="disconnected"}) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "An agent cannot reach an instrument, so it cannot halt it."
      - alert: CellfarmAgentAway
        expr: max(cellfarm_agents{state="away"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "An agent is not connected. If it has died, nothing but its instruments watches its cells."
      - alert: CellfarmDown
        expr: absent(up{job="cellfarm"} == 1)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "No orchestrator answers. Runs go on, but cannot be seen or stopped from the farm."
      - alert: CellfarmOrchestratorDown
        expr: up{job="cellfarm"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The orchestrator {{ $labels.instance }} does not answer."
      - alert: CellfarmDatabaseDown
        expr: min(cellfarm_database_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "An orchestrator cannot reach the database. Agents spool to their journals."
      - alert: CellfarmIngestBehind
        expr: max(cellfarm_ingest_lag_seconds) > 1800
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Stored samples are over half an hour behind a channel."
      - alert: CellfarmAnalysisBehind
        expr: min_over_time(max(cellfarm_jobs{state="waiting"})[30m:1m]) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "Analysis has been waiting for over half an hour. Is a worker running?"
      - alert: CellfarmAnalysisParked
        expr: max(cellfarm_jobs{state="parked"}) > 0
        labels: {severity: warning}
        annotations:
          summary: "An analysis keeps failing. See 'cellfarm jobs'."
      - alert: CellfarmDiskFilling
        expr: min(cellfarm_disk_days_left) < 30
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "The database's disk will be full within 30 days. See 'cellfarm storage'."
      - alert: CellfarmDiskNearlyFull
        expr: min(cellfarm_disk_free_bytes) < 1e9
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "The database's disk has less than 1 GB left."
      - alert: CellfarmBackupOld
        expr: time() - max(cellfarm_last_backup_timestamp_seconds) > 2 * 86400
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "There has been no backup for two days."
