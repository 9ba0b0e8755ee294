-- +goose Up
-- The gazetteer is reference data that every service shares. Grid is 0 for the British grid and 1 for the Irish.

-- A postcode is held in capitals without its space.
create table gazetteer_postcodes (
    postcode text collate "C" primary key,
    grid     smallint not null,
    easting  integer not null,
    northing integer not null
);

-- An address's key is its UPRN, or else a digest of its parts. Easting and northing are 0 where the file gave none.
create table gazetteer_addresses (
    key      text collate "C" primary key,
    uprn     text not null,
    name     text not null,
    flat     text not null,
    building text not null,
    street   text not null,
    locality text not null,
    town     text not null,
    county   text not null,
    postcode text collate "C" not null,
    grid     smallint not null,
    easting  integer not null,
    northing integer not null,
    words    tsvector not null
);

-- Every word of an address, for correcting slips.
create table gazetteer_words (
    word text collate "C" primary key
);

-- The map reads by 500 m cell, which a b-tree keeps far more cheaply than a spatial index would.
create index gazetteer_postcodes_cell on gazetteer_postcodes ((easting / 500 * 10000 + northing / 500));
create index gazetteer_addresses_cell on gazetteer_addresses ((easting / 500 * 10000 + northing / 500));
create index gazetteer_addresses_words on gazetteer_addresses using gin (words);
