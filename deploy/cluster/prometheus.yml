global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - /etc/prometheus/alerts.yml

scrape_configs:
  - job_name: revisit
    scheme: https
    tls_config:
      ca_file: /etc/revisit/server.crt
    static_configs:
      - targets: ["shard-a:9464", "shard-b:9464"]

  - job_name: revisit-worker
    dns_sd_configs:
      - {names: [worker], type: A, port: 9465}
