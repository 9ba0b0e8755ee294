-- +goose Up
create table queries (
    service     text collate "C" not null,
    incident_id bigint not null,
    number      integer not null, -- from 1 within the incident
    kind        text not null,    -- frs or ns
    question    text not null,    -- the question that it is pinned to, or empty
    row_id      text not null,
    state       text not null,    -- open, answered or closed
    awaits      text not null,    -- the role that must act next, or empty
    raised_by   text not null,
    changed_at  timestamptz not null,
    messages    jsonb not null,
    primary key (service, incident_id, number)
);
create index queries_waiting on queries (awaits, service, changed_at) where awaits <> '';
create index queries_answered on queries (service, raised_by, changed_at) where state = 'answered';

-- The national queues, which span every service.
create index incidents_published on incidents (status, listed_at, id) where status >= 70;
