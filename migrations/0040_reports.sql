-- +goose Up
-- What rates are measured against. A 0 has not been supplied.
create table figures (
    service      text not null references services,
    year         integer not null, -- in which the financial year starts
    population   integer not null check (population >= 0),
    dwellings    integer not null check (dwellings >= 0),
    non_domestic integer not null check (non_domestic >= 0),
    primary key (service, year)
);

-- The false alarms of BVPI 149, so that their repeats are found without a second pass over the year.
-- The mask is store.InNonDomestic | store.DueToApparatus.
create index incidents_automatic_alarms on incidents (listed_at)
    include (address_key, territory, service, status, called_at, published_at)
    where traits & 135168 = 135168;
