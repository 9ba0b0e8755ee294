-- +goose Up
-- How many of the incidents that it found have been anonymised. They are no longer listed, since the list says whom they were about.
alter table subject_requests add column forgotten integer not null default 0;
