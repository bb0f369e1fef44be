PRAGMA application_id = 0x536c7363;

-- An imported file. The tables below hold its lists, each in the file's order from position 0.
-- A column named after another table is a position in that table, for the same source.
CREATE TABLE source (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  kind TEXT NOT NULL,
  format TEXT NOT NULL,
  sha256 TEXT NOT NULL UNIQUE,
  imported_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
  simulated INTEGER NOT NULL,
  notes TEXT NOT NULL,
  recipe TEXT
) STRICT;

CREATE TABLE report (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  dialect TEXT NOT NULL,
  time_unit TEXT NOT NULL,
  time_unit_source TEXT NOT NULL,
  ff_per_load_unit REAL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

-- A path's number is its row number in the order of (source_id, position).
CREATE TABLE path (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  label TEXT,
  startpoint TEXT NOT NULL,
  endpoint TEXT NOT NULL,
  end_pin TEXT,
  end_edge TEXT,
  type TEXT NOT NULL,
  "group" TEXT,
  corner TEXT,
  launch TEXT,
  capture TEXT,
  period_ps REAL,
  input_delay_ps REAL,
  arrival_ps REAL,
  slack_ps REAL,
  violated INTEGER,
  setup_ps REAL,
  uncertainty_ps REAL,
  predicted_ps REAL,
  exclusion TEXT,
  stages TEXT NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

-- Paths share equal stages: path.stages is a JSON list of positions here, from launch to capture.
CREATE TABLE stage (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  instance TEXT NOT NULL,
  cell TEXT NOT NULL,
  input_pin TEXT,
  output_pin TEXT,
  input_edge TEXT,
  edge TEXT,
  cell_ps REAL NOT NULL,
  wire_ps REAL,
  input_slew_ps REAL,
  slew_ps REAL,
  load REAL,
  fanout REAL,
  net TEXT,
  derate REAL,
  crosstalk_ps REAL,
  x_um REAL,
  y_um REAL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE library (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  ps_per_time_unit REAL NOT NULL,
  ff_per_load_unit REAL,
  voltage_v REAL,
  temperature_c REAL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE cell (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  vt TEXT,
  pins TEXT NOT NULL,
  power_pins TEXT,
  storage TEXT,
  state_table TEXT,
  thresholds TEXT,
  arcs TEXT NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT;

CREATE TABLE layout (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  design TEXT NOT NULL,
  die_area TEXT,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE placement (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  instance TEXT NOT NULL,
  cell TEXT NOT NULL,
  x_um REAL NOT NULL,
  y_um REAL NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE route (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  net TEXT NOT NULL,
  pins TEXT NOT NULL,
  length_um_by_layer TEXT NOT NULL,
  vias INTEGER NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT;

CREATE TABLE parasitics (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  design TEXT NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE net (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  net TEXT NOT NULL,
  pins TEXT NOT NULL,
  total_ff REAL NOT NULL,
  coupling_ff REAL NOT NULL,
  includes_pins INTEGER,
  pi_model TEXT,
  network TEXT,
  PRIMARY KEY (source_id, position)
) STRICT;

-- Tests are joined to paths when a project is read, so files can be imported in any order.
CREATE TABLE test (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  label TEXT NOT NULL,
  test_number REAL,
  startpoint TEXT,
  endpoint TEXT,
  quantity TEXT NOT NULL,
  is_pattern INTEGER,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE die (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  lot TEXT,
  wafer TEXT,
  id TEXT NOT NULL,
  x REAL,
  y REAL,
  site REAL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE condition (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  voltage_v REAL,
  temperature_c REAL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

-- bound is 0 for a value, 1 for "at least" and -1 for "at most".
CREATE TABLE result (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  test INTEGER NOT NULL,
  die INTEGER NOT NULL,
  condition INTEGER NOT NULL,
  value_ps REAL,
  bound INTEGER NOT NULL,
  superseded INTEGER NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE shmoo (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  die TEXT NOT NULL,
  test TEXT NOT NULL,
  temperature_c REAL,
  voltages_v TEXT NOT NULL,
  periods_ps TEXT NOT NULL,
  passes TEXT NOT NULL,
  wall_ps TEXT NOT NULL,
  holes INTEGER NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT;

CREATE TABLE path_columns (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  label TEXT NOT NULL,
  test_number REAL,
  startpoint TEXT,
  endpoint TEXT,
  "values" TEXT NOT NULL,
  x_um REAL,
  y_um REAL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE mapping (
  source_id INTEGER NOT NULL REFERENCES source ON DELETE CASCADE,
  position INTEGER NOT NULL,
  test TEXT NOT NULL,
  path TEXT NOT NULL,
  PRIMARY KEY (source_id, position)
) STRICT, WITHOUT ROWID;

-- An analysis, with its parameters and seed, the hashes of the files that it saw, and its result, as JSON.
CREATE TABLE run (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
  parameters TEXT NOT NULL,
  inputs TEXT NOT NULL,
  headline TEXT NOT NULL,
  result TEXT NOT NULL
) STRICT;
