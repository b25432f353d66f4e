apiVersion: 1
providers:
  - name: revisit
    type: file
    options:
      path: /etc/grafana/dashboards
