-- The time unit that the user gave when importing a file, with which it is read again.
ALTER TABLE source ADD COLUMN time_unit TEXT;
