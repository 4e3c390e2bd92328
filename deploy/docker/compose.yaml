# Three orchestrators, two workers and PostgreSQL. Agents run beside their instruments, outside Docker.
# docs/install.md tells how to make .env and the certificate.
x-cellfarm: &cellfarm
  build:
    context: ../..
    dockerfile: deploy/docker/Dockerfile
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    postgres:
      condition: service_healthy

x-database: &database
  CELLFARM_DB_URL: postgresql://cellfarm:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/farm

x-tls: &tls ./cellfarm-certificates/${FARM_HOST:?set it in .env}:/tls:ro

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    stop_grace_period: 2m
    shm_size: 256mb
    environment:
      POSTGRES_USER: cellfarm
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_DB: farm
      POSTGRES_INITDB_ARGS: --data-checksums
    healthcheck:
      # By TCP, which the server that sets up a new database does not answer.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=cellfarm, --dbname=farm]
      interval: 5s
      retries: 60
    volumes: ["postgres:/var/lib/postgresql/data"]
    networks: [cluster]

  orchestrator-1:
    <<: *cellfarm
    # The API and MQTT have TLS. --allow-plaintext is for the cluster's port, which stays on the inner network.
    command: [orchestrator, --host=0.0.0.0, --tls=/tls, --cluster-host=172.29.83.11, --allow-plaintext]
    environment: *database
    ports: ["${BIND_ADDRESS:-127.0.0.1}:8081:8080", "${BIND_ADDRESS:-127.0.0.1}:1881:1883"]
    volumes: ["orchestrator-1:/var/lib/cellfarm", *tls]
    networks:
      default: {}
      cluster: {ipv4_address: 172.29.83.11}

  orchestrator-2:
    <<: *cellfarm
    command: [orchestrator, --host=0.0.0.0, --tls=/tls, --cluster-host=172.29.83.12, --allow-plaintext]
    environment: *database
    ports: ["${BIND_ADDRESS:-127.0.0.1}:8082:8080", "${BIND_ADDRESS:-127.0.0.1}:1882:1883"]
    volumes: ["orchestrator-2:/var/lib/cellfarm", *tls]
    networks:
      default: {}
      cluster: {ipv4_address: 172.29.83.12}

  orchestrator-3:
    <<: *cellfarm
    command: [orchestrator, --host=0.0.0.0, --tls=/tls, --cluster-host=172.29.83.13, --allow-plaintext]
    environment: *database
    ports: ["${BIND_ADDRESS:-127.0.0.1}:8083:8080", "${BIND_ADDRESS:-127.0.0.1}:1883:1883"]
    volumes: ["orchestrator-3:/var/lib/cellfarm", *tls]
    networks:
      default: {}
      cluster: {ipv4_address: 172.29.83.13}

  worker:
    <<: *cellfarm
    command: [worker]
    environment: *database
    deploy:
      replicas: 2
    networks: [cluster]

networks:
  default: {}
  cluster:
    internal: true
    ipam:
      config:
        # The range keeps the other containers off the orchestrators' addresses.
        - {subnet: 172.29.83.0/24, ip_range: 172.29.83.128/25}

volumes:
  postgres: {}
  orchestrator-1: {}
  orchestrator-2: {}
  orchestrator-3: {}
