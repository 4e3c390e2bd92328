# promtool test rules alerts-test.yml: each alert is silent on a healthy value, and fires on a bad one.
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series: [{series: 'cellfarm_channels{state="tripped"}', values: 0x69 1x9}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmChannelTripped"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmChannelTripped",alertstate="firing"})', eval_time: 79m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'cellfarm_channel_temperature_celsius{channel="ch01"}', values: 25x69 61x9}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmCellHot"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmCellHot",alertstate="firing"})', eval_time: 79m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'cellfarm_channels{state="disconnected"}', values: 0x69 1x9}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmInstrumentLost"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmInstrumentLost",alertstate="firing"})', eval_time: 79m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'cellfarm_agents{state="away"}', values: 0x69 1x9}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmAgentAway"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmAgentAway",alertstate="firing"})', eval_time: 79m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'up{job="cellfarm"}', values: 1x69 0x9}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmDown"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmDown",alertstate="firing"})', eval_time: 79m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'up{job="cellfarm",instance="a"}', values: 1x69 0x9}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmOrchestratorDown"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmOrchestratorDown",alertstate="firing"})', eval_time: 79m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'cellfarm_database_up', values: 1x69 0x9}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmDatabaseDown"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmDatabaseDown",alertstate="firing"})', eval_time: 79m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'cellfarm_ingest_lag_seconds', values: 5x69 2000x19}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmIngestBehind"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmIngestBehind",alertstate="firing"})', eval_time: 89m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'cellfarm_jobs{state="waiting"}', values: 0x69 4x69}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmAnalysisBehind"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmAnalysisBehind",alertstate="firing"})', eval_time: 139m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'cellfarm_jobs{state="parked"}', values: 0x69 1x9}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmAnalysisParked"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmAnalysisParked",alertstate="firing"})', eval_time: 79m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'cellfarm_disk_days_left{place="database"}', values: 90x69 20x69}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmDiskFilling"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmDiskFilling",alertstate="firing"})', eval_time: 139m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'cellfarm_disk_free_bytes{place="database"}', values: 5000000000x69 500000000x9}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmDiskNearlyFull"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmDiskNearlyFull",alertstate="firing"})', eval_time: 79m, exp_samples: [{labels: "{}", value: 1}]}
  - interval: 1m
    input_series: [{series: 'cellfarm_last_backup_timestamp_seconds', values: 0x69 -200000x69}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="CellfarmBackupOld"})', eval_time: 69m, exp_samples: []}
      - {expr: 'count(ALERTS{alertname="CellfarmBackupOld",alertstate="firing"})', eval_time: 139m, exp_samples: [{labels: "{}", value: 1}]}
