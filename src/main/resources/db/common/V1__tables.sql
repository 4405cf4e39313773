-- One schema for SQLite and PostgreSQL. Times are milliseconds since 1970.

create table owners (
  name text primary key,
  stored_bytes bigint not null default 0,
  served_at bigint not null default 0
);

create table datasets (
  id text primary key,
  owner text not null,
  created_at bigint not null,
  used_at bigint not null,
  stored_bytes bigint not null,
  description text not null
);
create index datasets_by_owner on datasets (owner, id);

create table jobs (
  id text primary key,
  owner text not null,
  status text not null,
  model text not null,
  seed bigint not null,
  parent text,
  dataset text,
  idempotency_key text,
  memory_bytes bigint not null,
  stored_bytes bigint not null,
  created_at bigint not null,
  started_at bigint,
  finished_at bigint,
  -- The version of the job's task under which it was last claimed. Older claims cannot write.
  fence bigint not null default 0,
  -- Workers lost, and turns given up, since the last checkpoint.
  crashes integer not null default 0,
  stalls integer not null default 0,
  cancelling boolean not null default false,
  verdict text,
  progress text,
  error text
);
create index jobs_by_owner on jobs (owner, id);
create index jobs_by_status on jobs (status, owner, id);
create unique index jobs_by_key on jobs (owner, idempotency_key) where idempotency_key is not null;

-- Everything large: datasets, requests, results, draws and checkpoints.
create table chunks (
  holder text not null,
  kind text not null,
  ordinal integer not null,
  format integer not null,
  content bytea not null,
  primary key (holder, kind, ordinal)
);

-- db-scheduler's table. A job has one row here until it ends.
create table scheduled_tasks (
  task_name text not null,
  task_instance text not null,
  task_data bytea,
  execution_time bigint not null,
  picked boolean not null,
  picked_by text,
  last_success bigint,
  last_failure bigint,
  consecutive_failures integer,
  last_heartbeat bigint,
  version bigint not null,
  primary key (task_instance, task_name)
);
