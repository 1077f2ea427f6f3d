export const sql = `
CREATE TABLE sensor_fault (
  drive_id TEXT NOT NULL,
  at_ms INTEGER NOT NULL,
  signal TEXT NOT NULL,
  kind TEXT NOT NULL,
  end_ms INTEGER NOT NULL,
  data TEXT NOT NULL
) STRICT;
CREATE UNIQUE INDEX sensor_fault_by_drive ON sensor_fault (drive_id, at_ms, signal, kind);
`;
