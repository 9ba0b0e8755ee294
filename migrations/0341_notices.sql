-- +goose Up
-- question is a saved question's key. The watch keeps its own copy, so it outlives one that a colleague stops sharing.
create table watches (
    id           bigint generated always as identity primary key,
    user_id      bigint not null references users on delete cascade,
    question     text not null,
    name         text not null,
    query        text not null,
    started_at   timestamptz not null,
    looked_until timestamptz not null, -- by the clock of incidents.updated_at
    known_from   bigint not null default 0, -- watch_matches lacks what already fitted with a lower id
    problem      text not null default '',
    unique (user_id, question)
);

-- The incidents that a watch has told of, or that fitted before it began.
create table watch_matches (
    watch_id    bigint not null references watches on delete cascade,
    incident_id bigint not null,
    primary key (watch_id, incident_id)
);

-- What one person is told, and how far its email has got. It holds no words and no link: those are made as it is sent.
create table notices (
    id          bigint generated always as identity primary key,
    user_id     bigint references users on delete cascade, -- null if there was nobody to tell
    kind        text not null,
    service     text collate "C" not null,
    incident_id bigint not null, -- 0 if it is about none
    watch_id    bigint references watches on delete cascade,
    created_at  timestamptz not null,
    state       text not null,
    daily       boolean not null,
    due_at      timestamptz not null, -- of the next try, or once settled of the last
    attempts    integer not null default 0,
    problem     text not null default ''
);
create index notices_user on notices (user_id, id);
create index notices_watch on notices (watch_id, due_at) where watch_id is not null;
create index notices_unsent on notices (state, due_at) where state not in ('sent', 'unmailed');

create table mail_choices (
    user_id   bigint primary key references users on delete cascade,
    frequency text not null
);

-- Has its one row while some process sends email.
create table mail_state (
    only_row boolean primary key default true check (only_row),
    seen_at  timestamptz not null,
    daily_at timestamptz not null
);

alter table services add column escalate_days integer;
