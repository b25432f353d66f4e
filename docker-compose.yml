# docker compose up -d
# Only the server's ports, which need TLS and a token, are open to other machines.
services:
  revisit:
    build: .
    image: revisit
    restart: unless-stopped
    environment:
      # The names and addresses by which robots reach the server, for its first certificate.
      REVISIT_HOSTS: revisit ${REVISIT_HOSTS:-}
    ports:
      - "50051:50051"
      - "9464:9464"
    volumes:
      - data:/var/lib/revisit
      - certificate:/var/lib/revisit/public
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 1m

  prometheus:
    image: prom/prometheus:v2.42.0
    restart: unless-stopped
    depends_on:
      revisit:
        condition: service_healthy # The certificate exists by then.
    ports:
      - "127.0.0.1:9090:9090"
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - certificate:/etc/revisit:ro
      - metrics:/prometheus

  grafana:
    image: grafana/grafana:10.4.2
    restart: unless-stopped
    depends_on: [prometheus]
    environment:
      # Anyone on this machine may look, and there is no login with a default password.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/revisit.json
    ports:
      - "127.0.0.1:3000:3000"
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/revisit.json:/etc/grafana/dashboards/revisit.json:ro

volumes:
  data:
  certificate:
  metrics:
