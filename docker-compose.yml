# An API and two workers on PostgreSQL, at http://localhost:8080:
#   LOWVAR_API_KEYS=me:$KEY POSTGRES_PASSWORD=$PASSWORD docker compose up --build
x-service: &service
  build: .
  depends_on:
    database:
      condition: service_healthy
  restart: unless-stopped
  read_only: true
  # Large uploads wait here; a tmpfs would count against the memory limit.
  volumes: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 2g
  stop_grace_period: 30s

x-database: &database
  SPRING_DATASOURCE_URL: jdbc:postgresql://database:5432/lowvar
  SPRING_DATASOURCE_USERNAME: lowvar
  SPRING_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:?Set a password for the database}

services:
  api:
    <<: *service
    environment:
      <<: *database
      LOWVAR_ROLE: api
      LOWVAR_API_KEYS: ${LOWVAR_API_KEYS:?Set the keys, as owner:key,owner:key}
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *service
    environment:
      <<: *database
      LOWVAR_ROLE: worker
    deploy:
      replicas: 2

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: lowvar
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set a password for the database}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the server that first fills the volume listens only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=lowvar]
      interval: 2s
      retries: 30

volumes:
  database:
