-- +goose Up
-- A narrow copy of each incident's answers, which conditions and counts read. Every write keeps it true, and irs fills
-- it in for the incidents that are already stored. internal/store/coded.go says what each position of an array holds.
create table coded (
    id                  bigint not null,
    listed_at           timestamptz not null,
    call_day            integer not null, -- as 20240614, by London's clocks; 0 where there is no time of call
    status              smallint not null,
    layout              smallint not null,
    service             text collate "C" not null,
    territory           text collate "C" not null,
    called_at           timestamptz,
    published_at        timestamptz,
    codes               smallint[] not null,
    numbers             integer[],
    station             text collate "C" not null,
    officer             text collate "C" not null,
    -- A row for each of the group's rows.
    victims             smallint[][],
    alarms              smallint[][],
    vehicles            smallint[][],
    equipment           smallint[][],
    hazardous_materials smallint[][],
    extrications        smallint[][],
    manual_systems      smallint[][],
    facilities          smallint[][],
    safety_systems      smallint[][],
    firefighters        smallint[][],
    address_key         text collate "C" not null,
    make_and_model      text collate "C" not null,
    -- The general note and each free-text answer but names, a line for each, as searches look through them.
    words               text collate "C" not null,
    word_paths          text collate "C" not null, -- whose each line after the first is, with spaces between
    primary key (service, id)
);

-- PostgreSQL would otherwise copy a short array each time that it reads from it.
alter table coded alter codes set storage plain, alter numbers set storage plain;

-- A count groups by one element of an array. PostgreSQL expects as many groups as there are different arrays, which would keep it to one processor.
alter table coded alter codes set (n_distinct = 1000), alter numbers set (n_distinct = 1000), alter victims set (n_distinct = 20), alter vehicles set (n_distinct = 20);

-- coded_to_count can answer alone only for pages that have been vacuumed since they changed.
alter table coded set (autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_insert_scale_factor = 0.05);

create index coded_by_call on coded (listed_at, id);
create index coded_by_service on coded (service, listed_at, id);
-- All that most counts read, in a third of the room, with each service's incidents together. With a longer key its pages would be left half empty.
create index coded_to_count on coded (service) include (id, listed_at, called_at, published_at, call_day, status, codes, territory, station);
create index coded_over_border on coded (territory, listed_at, id) where territory <> service;
create index coded_by_word on coded using gin (array_to_tsvector(array_remove(string_to_array(replace(words, E'\n', ''), ' '), '')));
