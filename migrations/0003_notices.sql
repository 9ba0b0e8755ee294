-- +goose Up
-- News with no service is for everyone.
create table news (
    id        bigint generated always as identity primary key,
    service   text references services,
    title     text not null,
    body      text not null,
    posted_by text not null,
    posted_at timestamptz not null
);

-- A request with no service goes to the national administrators.
create table help_requests (
    id          bigint generated always as identity primary key,
    service     text references services,
    user_id     bigint not null references users,
    message     text not null,
    sent_at     timestamptz not null,
    reply       text not null default '',
    answered_by text not null default '',
    answered_at timestamptz
);
create index help_requests_user on help_requests (user_id, id);
