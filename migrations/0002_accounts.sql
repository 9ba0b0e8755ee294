-- +goose Up
create table users (
    id             bigint generated always as identity primary key,
    name           text not null,
    full_name      text not null default '',
    email          text not null default '',
    role           text not null,
    service        text references services,
    station        text not null default '',
    password_hash  text not null default '',
    totp_secret    text not null default '',
    totp_last_step bigint not null default 0,
    oidc_subject   text not null default '',
    disabled       boolean not null default false,
    demo           boolean not null default false,
    created_at     timestamptz not null,
    signed_in_at   timestamptz
);
create unique index users_name on users (lower(name));
create unique index users_email on users (lower(email)) where email <> '';
create unique index users_oidc_subject on users (oidc_subject) where oidc_subject <> '';
create index users_service on users (service, lower(name));

-- Secrets are kept only as their SHA-256 hashes.
create table sessions (
    hash       bytea primary key,
    user_id    bigint not null references users,
    channel    text not null,
    created_at timestamptz not null,
    seen_at    timestamptz not null
);
create index sessions_user on sessions (user_id);

-- A ticket is a short-lived secret: a reset link, a sign-in that awaits its code, or a browser that has signed in before.
create table tickets (
    hash       bytea primary key,
    user_id    bigint not null references users,
    purpose    text not null,
    expires_at timestamptz not null
);
create index tickets_user on tickets (user_id, purpose);

create table tokens (
    id         bigint generated always as identity primary key,
    hash       bytea not null unique,
    label      text not null,
    role       text not null,
    service    text references services,
    created_by text not null,
    created_at timestamptz not null,
    used_at    timestamptz,
    revoked_at timestamptz
);

-- Counts of recent attempts, shared by every process. Losing them in a crash is harmless.
create unlogged table throttles (
    key        text primary key,
    count      integer not null,
    expires_at timestamptz not null
);

-- What administrators did to accounts, tokens, stations and services.
create table account_events (
    id      bigint generated always as identity primary key,
    service text references services,
    at      timestamptz not null,
    actor   text not null,
    action  text not null
);
create index account_events_service on account_events (service, id);
