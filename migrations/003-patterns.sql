-- Two-vector patterns. `inputs` is a JSON list of names, and `hold` a JSON object from name to 0 or 1.
CREATE TABLE pattern_set (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  inputs TEXT NOT NULL,
  hold TEXT NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT;

-- Each vector has a 0, a 1 or an X for each of its set's inputs.
CREATE TABLE pattern (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  first TEXT NOT NULL,
  second TEXT NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT;
