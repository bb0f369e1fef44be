-- For a report: the libraries that the user says it was made with, as JSON. NULL leaves that to re-timing.
ALTER TABLE source ADD COLUMN stated_libraries TEXT;
