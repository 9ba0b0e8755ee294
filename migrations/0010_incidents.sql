-- +goose Up
-- change_stamp dates a write. First it takes a shared lock whose key is the start of its transaction,
-- so that the change feed can see in pg_locks how far back a write that is still in flight could be dated.
-- +goose StatementBegin
create function change_stamp() returns timestamptz volatile language plpgsql as $$
begin
    perform pg_advisory_xact_lock_shared((extract(epoch from now()) * 1000000)::bigint);
    return clock_timestamp();
end
$$;
-- +goose StatementEnd

create sequence incident_ids;

create table incidents (
    service            text collate "C" not null,
    id                 bigint not null,
    number             text collate "C" not null,
    version            integer not null,
    question_set       text not null,
    status             smallint not null,
    national_number    text collate "C" not null,

    created_at         timestamptz not null,
    created_by         text not null,
    updated_at         timestamptz not null default change_stamp(),
    updated_by         text not null,
    status_at          timestamptz not null,
    recorded_at        timestamptz,
    published_at       timestamptz,

    -- Copies of effective answers, for lists and reports. Empty or 0 where there is none.
    territory          text collate "C" not null,
    territory_number   text collate "C" not null,
    station            text collate "C" not null,
    officer            text collate "C" not null,
    called_at          timestamptz,
    listed_at          timestamptz not null, -- called_at, or created_at until there is one

    -- What reports add up. These stand early because PostgreSQL unpacks a row from its start.
    traits             bigint not null,   -- a bit for each store.Traits
    fire_deaths        smallint not null, -- how many people of each store.People
    other_deaths       smallint not null,
    fire_hospital      smallint not null,
    other_hospital     smallint not null,
    fire_checks        smallint not null,
    other_injuries     smallint not null,
    rescues            smallint not null,
    left_unaided       integer not null,
    left_aided         integer not null,
    hour_of_week       smallint not null, -- from 0, on Monday by London's clocks
    response           smallint not null, -- in seconds, or -1
    call_handling      smallint not null,
    turnout            smallint not null,
    drive              smallint not null,

    mobilise_type      smallint not null,
    category           text not null,
    classification     text not null,
    property_type      smallint not null,
    property_category  text not null,
    special_service    smallint not null,
    false_alarm_reason smallint not null,
    motive             text not null,
    postcode           text not null,
    address            text not null,
    address_key        text collate "C" not null,
    address_words      text collate "C" not null, -- in lower case, with a space before each
    easting            integer not null,
    northing           integer not null,
    blocking           integer not null, -- how many errors and warnings
    information        integer not null, -- how many information findings
    product            text collate "C" not null, -- the letters and digits of 8.2, in lower case
    could_be_vague     text collate "C" not null, -- numbers of the answered questions that offer "Not known" or "Other"
    not_known          text collate "C" not null, -- those answered "Not known"
    other              text collate "C" not null, -- those answered "Other"
    descriptions       text collate "C" not null, -- a line for each "Other": the question's number, then its description

    answers            jsonb not null, -- the effective document
    working            jsonb not null, -- origins, and the answers that are not in force

    primary key (service, id),
    unique (service, number)
);

create index incidents_by_id on incidents (id);
create index incidents_by_call on incidents (listed_at, id, easting, northing);
create index incidents_by_change on incidents (updated_at, id);
create index incidents_by_service on incidents (service, listed_at, id);
create index incidents_by_station on incidents (service, station, listed_at, id);
create index incidents_by_officer on incidents (service, officer, listed_at, id) where officer <> '';
create index incidents_over_border on incidents (territory, listed_at, id) where territory <> service;
create index incidents_in_hand on incidents (service, status, status_at, id) where status <> 70 and status <> 90;
create index incidents_drafts on incidents (service, listed_at, id) where status between 10 and 55;
create index incidents_by_national_number on incidents (national_number) where national_number <> '';
create index incidents_by_place on incidents (address_key, listed_at) where address_key <> '';
create index incidents_with_product on incidents (service, listed_at) where product <> '';
create index incidents_by_address on incidents using gin
    (array_to_tsvector(string_to_array(ltrim(address_words || replace(address_words, ' ', ' ' || service)), ' ')));

-- A station or an officer belongs to one service, which the planner would not otherwise know.
create statistics incidents_belonging (dependencies) on service, territory, station, officer from incidents;

create table history (
    service     text collate "C" not null,
    incident_id bigint not null,
    version     integer not null,
    at          timestamptz not null,
    actor       text not null,
    role        text not null,
    channel     text not null,
    from_status smallint not null, -- -1 for the entry that created the incident
    to_status   smallint not null,
    note        text not null,
    changes     jsonb not null,    -- [[path, row id, from, to], …]
    primary key (service, incident_id, version)
);

create table name_access (
    service     text collate "C" not null,
    incident_id bigint not null,
    id          bigint generated by default as identity,
    at          timestamptz not null,
    actor       text not null,
    role        text not null,
    channel     text not null,
    action      text not null,
    primary key (service, incident_id, id)
);

create table national_sequences (
    territory text collate "C" not null,
    year      integer not null,
    last      integer not null,
    primary key (territory, year)
);
