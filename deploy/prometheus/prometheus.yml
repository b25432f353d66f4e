global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: revisit
    scheme: https
    tls_config:
      ca_file: /etc/revisit/server.crt
    static_configs:
      - targets: ["revisit:9464"]
