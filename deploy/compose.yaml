# The server on PostgreSQL, reachable from this machine alone. Put both secrets in deploy/.env.
name: steadymatch

services:
  postgres:
    image: postgres:15-bookworm
    volumes:
      - postgres:/var/lib/postgresql/data
    environment:
      POSTGRES_DB: steadymatch
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to the output of openssl rand -hex 32}
      POSTGRES_USER: steadymatch
    restart: unless-stopped
    healthcheck:
      # Over TCP, because the server that initialises the data answers on the socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=steadymatch]
      interval: 2s
      retries: 30

  server:
    build: ..
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it to the output of openssl rand -hex 32}
      STEADYMATCH_DATABASE: postgresql://steadymatch@postgres:5432/steadymatch
      STEADYMATCH_KEY: ${STEADYMATCH_KEY:?set it to the output of openssl rand -hex 32}
    ports:
      - '127.0.0.1:50051:50051'
    restart: unless-stopped
    cap_drop: [ALL]
    read_only: true
    security_opt: ['no-new-privileges:true']
    stop_grace_period: 35s
