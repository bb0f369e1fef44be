-- Structural Verilog. A signal is a JSON list of positions in the module's nets; -1, -2 and -3 are 0, 1 and x.
CREATE TABLE module (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  nets TEXT NOT NULL,
  ports TEXT NOT NULL,
  assigns TEXT NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT;

CREATE TABLE instance (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  -- The position of the module that it lies in.
  module INTEGER NOT NULL,
  name TEXT NOT NULL,
  cell TEXT NOT NULL,
  pins TEXT,
  signals TEXT NOT NULL,
  copies TEXT,
  line INTEGER NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;
