-- The user's title, picks, order and notes for the report, as JSON. There is one row at most.
CREATE TABLE report_outline (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  outline TEXT NOT NULL
) STRICT;
