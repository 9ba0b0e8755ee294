-- +goose Up
-- How long a device keeps copies of incidents. Null is the usual time, and 0 turns offline use off.
alter table services add column offline_hours integer;

-- What became of each parcel of offline work, so that one which is sent again is not acted on again. It holds no answer.
create table offline_receipts (
    user_id     bigint not null references users on delete cascade,
    parcel      text collate "C" not null,
    received_at timestamptz not null,
    receipt     jsonb not null,
    primary key (user_id, parcel)
);
