-- +goose Up
-- The XML web service looks a number up among the neighbours' incidents in a service's territory on every insert.
create index incidents_by_territory_number on incidents (territory, territory_number) where territory <> service;
create index incidents_by_neighbours_number on incidents (territory, number) where territory <> service;
