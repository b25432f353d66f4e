# docker compose up -d
# Only the server's ports, which need TLS and a token, are open to other machines.
# For a cluster instead: docker compose --profile cluster up -d proxy. See docs/cluster.md.
x-member: &member
  profiles: [cluster]
  build: .
  image: revisit
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 1m
  environment:
    GLIBC_TUNABLES: glibc.malloc.hugetlb=1
  depends_on:
    setup: {condition: service_completed_successfully}

x-shard: &shard
  <<: *member
  entrypoint:
    - revisit-server
    - --data=/var/lib/revisit/store
    - --listen=0.0.0.0:50051
    - --http=0.0.0.0:9464
    - --tokens=/etc/revisit/tokens.json
    - --tls-cert=/etc/revisit/public/server.crt
    - --tls-key=/etc/revisit/server.key
    - --nats=nats://nats:4222
    - --workers=0
    - --shard-map=/etc/revisit-cluster/sites.map
    - --peer=a=shard-a:50051
    - --peer=b=shard-b:50051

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

  setup:
    <<: *member
    restart: "no"
    depends_on: []
    entrypoint: [sh, /usr/share/revisit/cluster/setup.sh]
    command: [/var/lib/revisit]
    environment:
      REVISIT_HOSTS: shard-a shard-b ${REVISIT_HOSTS:-}
    volumes:
      - secrets:/var/lib/revisit
      - public:/var/lib/revisit/public

  shard-a:
    <<: *shard
    command: [--shard=a, --store-marker=/var/lib/revisit-markers/a]
    ports:
      - "127.0.0.1:50061:50051" # For moving sites.
    volumes:
      - shard-a:/var/lib/revisit
      - markers:/var/lib/revisit-markers
      - secrets:/etc/revisit:ro
      - public:/etc/revisit/public:ro
      - ./deploy/cluster:/etc/revisit-cluster:ro

  shard-b:
    <<: *shard
    command: [--shard=b, --store-marker=/var/lib/revisit-markers/b]
    ports:
      - "127.0.0.1:50062:50051" # For moving sites.
    volumes:
      - shard-b:/var/lib/revisit
      - markers:/var/lib/revisit-markers
      - secrets:/etc/revisit:ro
      - public:/etc/revisit/public:ro
      - ./deploy/cluster:/etc/revisit-cluster:ro

  worker:
    <<: *member
    scale: 2
    entrypoint: [revisit-worker]
    command:
      - --nats=nats://nats:4222
      - --token-file=/etc/revisit/public/worker.token
      - --tls-ca=/etc/revisit/public/server.crt
      - --http=0.0.0.0:9465
    healthcheck:
      test: [CMD, curl, --fail, --silent, --noproxy, "*", "http://127.0.0.1:9465/healthz"]
    volumes:
      - public:/etc/revisit/public:ro

  nats:
    profiles: [cluster]
    image: nats:2.9.25-alpine
    restart: unless-stopped
    command: [--config, /etc/revisit-cluster/nats.conf]
    volumes:
      - ./deploy/cluster:/etc/revisit-cluster:ro

  proxy:
    profiles: [cluster]
    image: haproxy:2.6-bookworm
    user: "10001" # Who owns the certificate's key.
    restart: unless-stopped
    depends_on: [shard-a, shard-b, worker, nats, cluster-prometheus]
    command: [-f, /etc/revisit-cluster/haproxy.cfg]
    ports:
      - "8443:8443"
    volumes:
      - secrets:/etc/revisit:ro
      - public:/etc/revisit/public:ro
      - ./deploy/cluster:/etc/revisit-cluster:ro

  cluster-prometheus:
    profiles: [cluster]
    image: prom/prometheus:v2.42.0
    restart: unless-stopped
    depends_on: [shard-a]
    command: [--config.file=/etc/revisit-cluster/prometheus.yml, --storage.tsdb.path=/prometheus]
    ports:
      - "127.0.0.1:9091:9090"
    volumes:
      - ./deploy/cluster:/etc/revisit-cluster:ro
      - ./deploy/prometheus:/etc/prometheus:ro
      - public:/etc/revisit:ro
      - cluster-metrics:/prometheus

volumes:
  data:
  certificate:
  metrics:
  secrets:
  public:
  shard-a:
  shard-b:
  markers:
  cluster-metrics:
