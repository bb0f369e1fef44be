-- path.launch and path.capture may now hold "stages", the clock tree's gates as positions in stage.
ALTER TABLE path ADD COLUMN end_cell TEXT;
ALTER TABLE path ADD COLUMN end_slew_ps REAL;
ALTER TABLE library ADD COLUMN process TEXT;

-- The version of its format's reader that read a file. Importing the file again with a later one replaces its lists.
ALTER TABLE source ADD COLUMN reader_version INTEGER NOT NULL DEFAULT 1;
