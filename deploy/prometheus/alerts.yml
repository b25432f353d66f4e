groups:
  - name: revisit
    rules:
      - alert: RevisitDown
        expr: up{job="revisit"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The server does not answer.

      - alert: RevisitStoreNotWritable
        expr: revisit_rocksdb_writable == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Uploads and jobs are refused. Make room on the disk, or see the log.

      - alert: RevisitStoreDamaged
        expr: sum by (instance) (increase(revisit_rpcs_total{code="DATA_LOSS"}[15m])) > 0
        labels: {severity: critical}
        annotations:
          summary: A call met damage in the store. Run revisit-server check.

      - alert: RevisitDiskFilling
        expr: predict_linear(revisit_disk_free_bytes[6h], 24 * 3600) < 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: At this rate the disk is full within a day.

      - alert: RevisitCallsFailing
        expr: >-
          sum by (instance) (rate(revisit_rpcs_total{code=~"INTERNAL|UNAVAILABLE|UNKNOWN"}[5m]))
          / sum by (instance) (rate(revisit_rpcs_total[5m])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 5% of calls fail through the server's fault.

      - alert: RevisitJobsFailing
        expr: increase(revisit_job_runs_total{outcome="failed"}[1h]) > 3
        labels: {severity: warning}
        annotations:
          summary: More than three jobs failed within an hour. See revisit jobs.

      - alert: RevisitJobsBacklogged
        expr: revisit_jobs_queued > 20
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Jobs come more quickly than the workers finish them.

      - alert: RevisitLimitReached
        expr: rate(revisit_limit_refusals_total[5m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Calls keep meeting the limit {{ $labels.limit }}.

      - alert: RevisitSessionsExpired
        expr: increase(revisit_sessions_expired_total[1h]) > 0
        labels: {severity: warning}
        annotations:
          summary: An unfinished upload was deleted. The log names its robot.

      - alert: RevisitQueueUnreachable
        expr: revisit_nats_reachable == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: NATS does not answer, so remote workers get no jobs.

      - alert: RevisitWorkersLost
        expr: increase(revisit_job_runs_total{outcome="lost"}[1h]) > 3
        labels: {severity: warning}
        annotations:
          summary: Workers keep dying in the middle of jobs. They may need more memory.

      - alert: RevisitUploadsRefused
        expr: revisit_takes_uploads == 0 and revisit_rocksdb_writable == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The server is out of calls, connections or memory for uploads. See the log.

      - alert: RevisitNoWorkers
        expr: revisit_jobs_queued > 0 and revisit_jobs_running == 0
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: Jobs wait, and no worker takes them.

      - alert: RevisitHistoryBehind
        expr: revisit_history_behind_seconds > 3600
        labels: {severity: warning}
        annotations:
          summary: A site's history has been out of date for an hour. See revisit sites.

      - alert: RevisitSessionsFlagged
        expr: revisit_sessions_flagged > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Sessions are left out of their history. See revisit sessions.

      - alert: RevisitBackupOld
        expr: revisit_backup_age_seconds > 2 * revisit_backup_period_seconds
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Backups are overdue. See the log.
