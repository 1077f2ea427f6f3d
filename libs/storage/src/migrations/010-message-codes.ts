export const sql = `
-- A row with a code leaves its message empty: the sentence is rendered on reading. Older rows keep their English.
ALTER TABLE event ADD COLUMN code TEXT;
ALTER TABLE event ADD COLUMN params TEXT;
ALTER TABLE outbox_aside ADD COLUMN coded_reason TEXT;
`;
