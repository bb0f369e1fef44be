-- The filter that the app's screens share, as JSON. There is one row at most.
CREATE TABLE scope (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  scope TEXT NOT NULL
) STRICT;
