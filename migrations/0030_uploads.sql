-- +goose Up
-- Files on their way in from the import page. They are here, and not on a server's disk, so that any process can carry on.
create table uploads (
    id           bigint generated always as identity primary key,
    user_id      bigint not null references users on delete cascade,
    service      text not null,
    created_at   timestamptz not null,
    title        text not null,
    mapping_name text not null,
    mapping_text text not null,
    corrections  jsonb not null default '{}',
    stage        text not null,
    run          integer not null default 0, -- rises with each start, which ends any earlier run
    heard_at     timestamptz not null,       -- when that run last showed that it was alive
    failure      text not null default '',
    percent      integer not null default 0,
    read         integer not null default 0,
    created      integer not null default 0,
    updated      integer not null default 0,
    unchanged    integer not null default 0,
    rejected     integer not null default 0,
    problems     integer not null default 0
);

create table upload_files (
    upload_id bigint not null references uploads on delete cascade,
    file      integer not null,
    name      text not null,
    size      bigint not null,
    primary key (upload_id, file)
);

create table upload_chunks (
    upload_id bigint not null,
    file      integer not null,
    chunk     integer not null,
    content   bytea not null,
    primary key (upload_id, file, chunk),
    foreign key (upload_id, file) references upload_files on delete cascade
);
alter table upload_chunks alter content set storage external;

create table upload_problems (
    upload_id bigint not null references uploads on delete cascade,
    run       integer not null,
    position  integer not null,
    problem   jsonb not null,
    primary key (upload_id, run, position)
);
