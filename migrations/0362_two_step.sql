-- +goose Up
-- A used code stays, so that sending the form that made it again cannot bring it back.
create table recovery_codes (
    user_id bigint not null references users,
    hash    bytea not null,
    made_at timestamptz not null,
    used    boolean not null default false,
    primary key (user_id, hash)
);

-- Who must use two-step sign-in. The service is empty for national users.
create table two_step_rules (
    service text primary key,
    rule    text not null
);

alter table sessions add column by_provider boolean not null default false;
