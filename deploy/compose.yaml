# Two replicas on one Redis. HANSHO_SITE is the folder of hansho.toml and .env:
#   HANSHO_SITE=/etc/hansho docker compose -f deploy/compose.yaml up -d --build

x-replica: &replica
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    REDIS_URL: redis://redis:6379/0
  volumes:
    - ${HANSHO_SITE:?set HANSHO_SITE to the folder of hansho.toml}:/site:ro
  networks: [default, store]
  depends_on:
    redis:
      condition: service_healthy
  restart: unless-stopped
  init: true
  stop_grace_period: 20s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  hansho-1:
    <<: *replica
    ports: ["127.0.0.1:3001:3000"]
  hansho-2:
    <<: *replica
    ports: ["127.0.0.1:3002:3000"]
  redis:
    image: redis:7.4
    command: [redis-server, --appendonly, "yes", --appendfsync, always, --maxmemory-policy, noeviction]
    volumes: ["record:/data"]
    # It has no password, so only the replicas may reach it.
    networks: [store]
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      retries: 24
    restart: unless-stopped

networks:
  store:
    internal: true

volumes:
  record:
