# promtool test rules alerts_test.yml
# Each alert must be quiet at one time, and fire at another. Values are a minute apart.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - interval: 1m
    input_series:
      - series: 'up{job="revisit", instance="a"}'
        values: 1x9 0x9
    alert_rule_test:
      - {alertname: RevisitDown, eval_time: 11m}
      - alertname: RevisitDown
        eval_time: 13m
        exp_alerts:
          - exp_labels: {instance: a, job: revisit, severity: critical}
            exp_annotations:
              summary: The server does not answer.

  - interval: 1m
    input_series:
      - series: 'revisit_rocksdb_writable{instance="a"}'
        values: 1x9 0x9
    alert_rule_test:
      - {alertname: RevisitStoreNotWritable, eval_time: 9m}
      - alertname: RevisitStoreNotWritable
        eval_time: 12m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations:
              summary: Uploads and jobs are refused. Make room on the disk, or see the log.

  - interval: 1m
    input_series:
      - series: 'revisit_rpcs_total{instance="a", code="DATA_LOSS"}'
        values: 0x9 1x9
      - series: 'revisit_rpcs_total{instance="a", code="NOT_FOUND"}'
        values: 0+1x19
    alert_rule_test:
      - {alertname: RevisitStoreDamaged, eval_time: 9m}
      - alertname: RevisitStoreDamaged
        eval_time: 11m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations:
              summary: A call met damage in the store. Run revisit-server check.

  - interval: 1m
    input_series:
      - series: 'revisit_disk_free_bytes{instance="a"}'
        values: 1000000-1000x120
      - series: 'revisit_disk_free_bytes{instance="slow"}'
        values: 1000000-100x120
    alert_rule_test:
      - {alertname: RevisitDiskFilling, eval_time: 30m}
      - alertname: RevisitDiskFilling
        eval_time: 90m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: At this rate the disk is full within a day.

  - interval: 1m
    input_series:
      - series: 'revisit_rpcs_total{instance="a", code="OK"}'
        values: 0+100x40
      - series: 'revisit_rpcs_total{instance="a", code="NOT_FOUND"}'
        values: 0+50x40
      - series: 'revisit_rpcs_total{instance="a", code="INTERNAL"}'
        values: 0+1x19 20+30x20
    alert_rule_test:
      - {alertname: RevisitCallsFailing, eval_time: 19m}
      - alertname: RevisitCallsFailing
        eval_time: 35m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: Over 5% of calls fail through the server's fault.

  - interval: 1m
    input_series:
      - series: 'revisit_job_runs_total{instance="a", outcome="failed"}'
        values: 0x9 1x9 5x9
      - series: 'revisit_job_runs_total{instance="a", outcome="succeeded"}'
        values: 0+1x29
    alert_rule_test:
      - {alertname: RevisitJobsFailing, eval_time: 19m}
      - alertname: RevisitJobsFailing
        eval_time: 25m
        exp_alerts:
          - exp_labels: {instance: a, outcome: failed, severity: warning}
            exp_annotations:
              summary: More than three jobs failed within an hour. See revisit jobs.

  - interval: 1m
    input_series:
      - series: 'revisit_jobs_queued{instance="a"}'
        values: 50x19 0x9 50x39
    alert_rule_test:
      - {alertname: RevisitJobsBacklogged, eval_time: 45m}
      - alertname: RevisitJobsBacklogged
        eval_time: 65m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: Jobs come more quickly than the workers finish them.

  - interval: 1m
    input_series:
      - series: 'revisit_limit_refusals_total{instance="a", limit="scan_bytes"}'
        values: 0x4 1x24 1+1x29
    alert_rule_test:
      - {alertname: RevisitLimitReached, eval_time: 25m}
      - alertname: RevisitLimitReached
        eval_time: 55m
        exp_alerts:
          - exp_labels: {instance: a, limit: scan_bytes, severity: warning}
            exp_annotations:
              summary: Calls keep meeting the limit scan_bytes.

  - interval: 1m
    input_series:
      - series: 'revisit_sessions_expired_total{instance="a"}'
        values: 0x9 1x9
    alert_rule_test:
      - {alertname: RevisitSessionsExpired, eval_time: 9m}
      - alertname: RevisitSessionsExpired
        eval_time: 11m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: An unfinished upload was deleted. The log names its robot.

  - interval: 1m
    input_series:
      - series: 'revisit_nats_reachable{instance="a"}'
        values: 1x9 0x9
      - series: 'revisit_job_runs_total{instance="a", outcome="lost"}'
        values: 0x9 1+1x9
    alert_rule_test:
      - {alertname: RevisitQueueUnreachable, eval_time: 11m}
      - alertname: RevisitQueueUnreachable
        eval_time: 13m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: NATS does not answer, so remote workers get no jobs.
      - {alertname: RevisitWorkersLost, eval_time: 11m}
      - alertname: RevisitWorkersLost
        eval_time: 15m
        exp_alerts:
          - exp_labels: {instance: a, outcome: lost, severity: warning}
            exp_annotations:
              summary: Workers keep dying in the middle of jobs. They may need more memory.

  - interval: 1m
    input_series:
      - series: 'revisit_takes_uploads{instance="a"}'
        values: 1x9 0x19
      - series: 'revisit_rocksdb_writable{instance="a"}'
        values: 1x29
    alert_rule_test:
      - {alertname: RevisitUploadsRefused, eval_time: 12m}
      - alertname: RevisitUploadsRefused
        eval_time: 16m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations:
              summary: The server is out of calls, connections or memory for uploads. See the log.

  - interval: 1m
    input_series:
      - series: 'revisit_jobs_queued{instance="a"}'
        values: 1x59
      - series: 'revisit_jobs_running{instance="a"}'
        values: 1x19 0x39
    alert_rule_test:
      - {alertname: RevisitNoWorkers, eval_time: 30m}
      - alertname: RevisitNoWorkers
        eval_time: 36m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations:
              summary: Jobs wait, and no worker takes them.

  - interval: 1m
    input_series:
      - series: 'revisit_history_behind_seconds{instance="a"}'
        values: 0+60x90
    alert_rule_test:
      - {alertname: RevisitHistoryBehind, eval_time: 60m}
      - alertname: RevisitHistoryBehind
        eval_time: 62m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: A site's history has been out of date for an hour. See revisit sites.

  - interval: 1m
    input_series:
      - series: 'revisit_sessions_flagged{instance="a"}'
        values: 0x9 1x19
    alert_rule_test:
      - {alertname: RevisitSessionsFlagged, eval_time: 12m}
      - alertname: RevisitSessionsFlagged
        eval_time: 16m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: Sessions are left out of their history. See revisit sessions.

  - interval: 1m
    input_series:
      - series: 'revisit_backup_age_seconds{instance="a"}'
        values: 0+60x60
      - series: 'revisit_backup_period_seconds{instance="a"}'
        values: 600x60
    alert_rule_test:
      - {alertname: RevisitBackupOld, eval_time: 25m}
      - alertname: RevisitBackupOld
        eval_time: 35m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations:
              summary: Backups are overdue. See the log.
