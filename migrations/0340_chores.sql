-- +goose Up
-- The background work that some process is doing now. A lease that its holder stops renewing runs out.
create unlogged table chores (
    name       text primary key,
    holder     text not null,
    held_until timestamptz not null
);
